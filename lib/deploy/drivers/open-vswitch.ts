import { join } from 'node:path';
import type { BridgeConfig, Meter } from '@/lib/devices/config';
import { counterOfCookie, renderMeter, renderRule } from '@/lib/devices/render/openflow';
import { FRAGMENT_MODE } from '@/lib/devices/render/queues';
import type { Counters } from '../target';
import { readFlowStats, type FlowStat } from './flow-stats';
import { runProgram } from './run-program';

/** `ovs-ofctl` prints a meter with spaces and line breaks where it reads commas. */
const withoutSeparators = (meter: string): string => meter.replace(/[\s,]/g, '');

/** Programs one Open vSwitch bridge through its management socket in `runDirectory`. */
export class OpenVSwitchBridge {
  private readonly socketPath: string;

  constructor(runDirectory: string, name: string) {
    this.socketPath = join(runDirectory, `${name}.mgmt`);
  }

  /** Replaces every rule and meter. `render` lets a caller adapt the rules to its datapath. */
  async apply(config: Pick<BridgeConfig, 'rules' | 'meters'>, render = renderRule): Promise<void> {
    if (config.rules.length > 0) await this.ofctl(['set-frags'], FRAGMENT_MODE);
    // A rule needs its meter to exist, and deleting a meter deletes the rules that use it.
    const staleMeters = await this.installMeters(config.meters);
    await this.replaceRules(config.rules.map((rule) => render(rule)));
    for (const id of staleMeters) await this.ofctl(['del-meter'], `meter=${id}`);
  }

  /** One transaction: each packet meets all the old rules or all the new ones. */
  async replaceRules(lines: readonly string[]): Promise<void> {
    await this.ofctl(['--bundle', 'replace-flows'], '-', lines.join('\n'));
  }

  /** As fresh as the switch's last pass over its datapath. */
  readStats(): Promise<FlowStat[]> {
    return readFlowStats(this.socketPath);
  }

  /** Returns the ids of the installed meters that are not among `meters`. */
  private async installMeters(meters: readonly Meter[]): Promise<number[]> {
    const installed = new Map<number, string>();
    for (const text of (await this.ofctl(['dump-meters'])).split(/^(?=meter=|OFPST)/m)) {
      const id = /^meter=(\d+)/.exec(text)?.[1];
      if (id) installed.set(Number(id), withoutSeparators(text));
    }
    for (const meter of meters) {
      const text = renderMeter(meter);
      if (installed.get(meter.id) !== withoutSeparators(text)) {
        await this.ofctl([installed.has(meter.id) ? 'mod-meter' : 'add-meter'], text);
      }
      installed.delete(meter.id);
    }
    return [...installed.keys()];
  }

  private ofctl(command: string[], argument?: string, input?: string): Promise<string> {
    const argv = ['ovs-ofctl', '-O', 'OpenFlow14', '--no-names', ...command];
    return runProgram([...argv, `unix:${this.socketPath}`, ...(argument ? [argument] : [])], input);
  }
}

/** Adds up the rules that count for each of the first `count` statements. */
export function sumStatements(stats: Iterable<FlowStat>, count: number): Counters['statements'] {
  const totals = Array.from({ length: count }, () => ({ sentBytes: 0, deliveredBytes: 0 }));
  for (const { cookie, bytes } of stats) {
    const counter = counterOfCookie(cookie);
    if (counter && counter.statement < count) {
      totals[counter.statement][`${counter.as}Bytes`] += bytes;
    }
  }
  return totals;
}

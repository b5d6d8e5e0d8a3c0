import type { FunctionProgram } from '@/lib/devices/config';
import {
  FUNCTION_TABLE,
  renderFunctionPayloadRules,
  renderFunctionTable,
} from '@/lib/devices/render/linux/function-rules';
import { PORT, SCANNER, SHOW_FRAMES_TO_IPTABLES } from '@/lib/devices/render/linux/function-setup';
import type { Difference } from '../devices';
import { compareLines, iptablesLines, Rehearsal } from './listings';
import { compareTable, loadTable, readTable } from './nftables';
import type { Run } from './run-program';

const SETTINGS = SHOW_FRAMES_TO_IPTABLES.filter((word) => word.includes('='));
const INNER_LINKS = 4;

/** The rules in one function's namespace. */
export class FunctionInstance {
  /** Runs programs in that namespace. */
  readonly run: Run;
  /** The program as JSON, if the namespace is known to hold exactly that. */
  private program?: string;
  private table = '';
  private readonly rehearsals: Record<'table' | 'chains', Rehearsal>;

  constructor(outside: Run, name: string) {
    this.run = (argv, input) => outside(['nsenter', `--net=/run/netns/${name}`, ...argv], input);
    this.rehearsals = {
      table: new Rehearsal(outside, 'nft', [PORT, SCANNER]),
      chains: new Rehearsal(outside, 'iptables', [PORT, SCANNER]),
    };
  }

  async load(program: FunctionProgram): Promise<void> {
    if (this.program === JSON.stringify(program)) return;
    this.program = undefined;
    const rules = renderFunctionPayloadRules(program);
    if (rules) {
      await this.run(SHOW_FRAMES_TO_IPTABLES).catch((cause) => {
        const remedy = 'Searching payloads needs sysctl, and `modprobe br_netfilter`.';
        throw new Error(`${cause.message}\n${remedy}`, { cause });
      });
      await this.run(['iptables-restore', '--wait'], rules);
    }
    const text = renderFunctionTable(program);
    await loadTable(this.run, FUNCTION_TABLE, text, this.table);
    [this.program, this.table] = [JSON.stringify(program), text];
  }

  /** Whether the namespace is there, with all its interfaces up. */
  async isWhole(): Promise<boolean> {
    const listing = await this.run(['ip', '-brief', 'link', 'show', 'up']).catch(() => '');
    return listing.match(/^(?!lo ).*LOWER_UP/gm)?.length === INNER_LINKS;
  }

  async compare(program: FunctionProgram): Promise<Difference[]> {
    this.table = await readTable(this.run, FUNCTION_TABLE);
    const text = renderFunctionTable(program);
    const differences = [
      ...(await compareTable('functions', FUNCTION_TABLE, this.table, text, this.rehearsals.table)),
      ...(await this.comparePayloadRules(renderFunctionPayloadRules(program))),
    ];
    this.program = differences.length === 0 ? JSON.stringify(program) : undefined;
    return differences;
  }

  private async comparePayloadRules(rules: string | undefined): Promise<Difference[]> {
    if (!rules) return [];
    const found = iptablesLines(await this.run(['iptables-save', '-t', 'mangle']));
    const wanted = iptablesLines(await this.rehearsals.chains.list(rules));
    const names = SETTINGS.map((setting) => setting.split('=')[0]);
    const settings = (await this.run(['sysctl', ...names])).replaceAll(' ', '').trim().split('\n');
    return [
      ...compareLines('functions', found, wanted),
      ...settings
        .filter((setting) => !SETTINGS.includes(setting))
        .map((text): Difference => ({ part: 'functions', kind: 'changed', text })),
    ];
  }
}

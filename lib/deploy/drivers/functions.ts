import { getOrCreate } from '@/lib/common/maps';
import type { FunctionConfig, FunctionProgram } from '@/lib/devices/config';
import {
  FUNCTION_TABLE,
  renderFunctionPayloadRules,
  renderFunctionTable,
} from '@/lib/devices/render/linux/function-rules';
import {
  aliasOf,
  INNER_COMMANDS,
  instanceName,
  markOf,
  outerCommands,
  plugArguments,
  SHOW_FRAMES_TO_IPTABLES,
  type FunctionPlace,
} from '@/lib/devices/render/linux/function-setup';
import type { Counters } from '../target';
import { checkInterfaceName } from './interface-name';
import { countersOf, LIST_COUNTERS, loadTable, readTable } from './nftables';
import { runBatch, type Run } from './run-program';
import { Setting } from './setting';

type FunctionCounts = Counters['functions'][number];

/** From what LIST_COUNTERS printed in a function's namespace. */
export function countsIn(listing: string, { node, name }: FunctionPlace): FunctionCounts {
  const counters = countersOf(FUNCTION_TABLE, listing);
  const count = (of: string): number => counters.find((one) => one.name === of)?.packets ?? 0;
  return { node, name, seenPackets: count('seen'), droppedPackets: count('dropped') };
}

/** The rules in one function's namespace. */
class Instance {
  private readonly table = new Setting(() => readTable(this.run, FUNCTION_TABLE));
  private readonly payloadRules = new Setting(() => this.run(['iptables', '-t', 'mangle', '-S']));

  constructor(readonly run: Run) {}

  async load(program: FunctionProgram): Promise<void> {
    const rules = renderFunctionPayloadRules(program);
    if (rules) {
      await this.payloadRules.ensure(rules, async () => {
        await this.run(SHOW_FRAMES_TO_IPTABLES).catch((cause) => {
          const remedy = 'Searching payloads needs sysctl, and `modprobe br_netfilter`.';
          throw new Error(`${cause.message}\n${remedy}`, { cause });
        });
        await this.run(['iptables-restore'], rules);
      });
    }
    const text = renderFunctionTable(program);
    await this.table.ensure(text, (found) => loadTable(this.run, FUNCTION_TABLE, text, found));
  }
}

/**
 * Runs the functions of one Open vSwitch bridge, on the machine that `run` reaches. It changes only
 * what is ours, and only what differs. Its methods are called one at a time.
 */
export class LinuxFunctions {
  private readonly instances = new Map<string, Instance>();

  constructor(
    private readonly run: Run,
    private readonly bridge: string,
  ) {
    checkInterfaceName(bridge);
  }

  /** Starts or updates those that have a program. Call it before any rule sends frames to them. */
  async install(configs: readonly FunctionConfig[]): Promise<void> {
    const plugged = await this.readPorts();
    for (const config of configs) {
      if (typeof config.program === 'string') continue;
      const name = instanceName(config);
      if (plugged.get(name) === config.port) {
        await this.instance(name).load(config.program);
        continue;
      }
      for (const [other, port] of plugged) if (port === config.port) await this.remove(other);
      try {
        await this.start(name, config.port, config.program);
      } catch (error) {
        await this.remove(name);
        throw error;
      }
    }
  }

  /** Call it once no rule sends frames to the others. With no configs, it removes everything of ours. */
  async removeExcept(configs: readonly FunctionConfig[]): Promise<void> {
    const wanted = configs.filter(({ program }) => typeof program !== 'string').map(instanceName);
    const links = (await this.readLinks()).filter(
      ({ ifalias }) => ifalias === aliasOf(this.bridge),
    );
    const plugged = await this.readPorts();
    for (const name of new Set([...links.map(({ ifname }) => ifname), ...plugged.keys()])) {
      if (!wanted.includes(name)) await this.remove(name);
    }
  }

  /** Of a function that is installed. The counts last through changes of its program. */
  async readCounts(place: FunctionPlace): Promise<FunctionCounts> {
    return countsIn(await this.instance(instanceName(place)).run(LIST_COUNTERS), place);
  }

  private instance(name: string): Instance {
    const inside: Run = (argv, input) =>
      this.run(['nsenter', `--net=/run/netns/${name}`, ...argv], input);
    return getOrCreate(this.instances, name, () => new Instance(inside));
  }

  /** Clears away what an attempt that was cut short has left, and plugs the function in last. */
  private async start(name: string, port: number, program: FunctionProgram): Promise<void> {
    await this.remove(name);
    await runBatch(this.run, 'ip', outerCommands(this.bridge, name));
    await runBatch(this.instance(name).run, 'ip', INNER_COMMANDS);
    await this.instance(name).load(program);
    await this.run(['ovs-vsctl', ...plugArguments(this.bridge, name, port)]);
    if ((await this.readPorts()).get(name) !== port) {
      throw new Error(
        `Port ${port} of the bridge ${this.bridge} is taken. Free it for the function.`,
      );
    }
  }

  private async remove(name: string): Promise<void> {
    this.instances.delete(name);
    await this.run(['ovs-vsctl', '--if-exists', 'del-port', name]);
    const links = await this.readLinks();
    const namespaces = (await this.run(['ip', 'netns', 'list'])).split(/\s/);
    await runBatch(this.run, 'ip', [
      ...(links.some(({ ifname }) => ifname === name) ? [`link delete ${name}`] : []),
      ...(namespaces.includes(name) ? [`netns delete ${name}`] : []),
    ]);
  }

  private async readLinks(): Promise<{ ifname: string; ifalias?: string }[]> {
    return JSON.parse(await this.run(['ip', '-json', 'link', 'show', 'type', 'veth']));
  }

  /** The port number of each of our functions on the bridge. One whose interface is gone has -1. */
  private async readPorts(): Promise<Map<string, number>> {
    const format = ['--format=csv', '--data=bare', '--no-headings', '--columns=name,ofport'];
    const listing = await this.run([
      'ovs-vsctl',
      ...format,
      'find',
      'Interface',
      markOf(this.bridge),
    ]);
    const rows = listing.match(/^.+$/gm)?.map((line) => line.split(',')) ?? [];
    return new Map(rows.map(([name, port]) => [name, Number(port)]));
  }
}

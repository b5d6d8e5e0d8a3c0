import type { FunctionConfig, FunctionProgram } from '@/lib/devices/config';
import { FUNCTION_TABLE } from '@/lib/devices/render/linux/function-rules';
import {
  aliasOf,
  INNER_COMMANDS,
  instanceName,
  markOf,
  outerCommands,
  plugArguments,
  type FunctionPlace,
} from '@/lib/devices/render/linux/function-setup';
import type { Difference } from '../devices';
import type { CountOf } from '../telemetry/counters';
import { FunctionInstance } from './function-instance';
import { checkInterfaceName } from './interface-name';
import { countersOf, LIST_COUNTERS } from './nftables';
import { runBatch, type Run } from './run-program';

type FunctionCounts = CountOf<'functions'>;

/** From what LIST_COUNTERS printed in a function's namespace. */
export function countsIn(listing: string, { name }: FunctionPlace): FunctionCounts {
  const counters = countersOf(FUNCTION_TABLE, listing);
  const count = (of: string): number => counters.find((one) => one.name === of)?.packets ?? 0;
  return { name, seenPackets: count('seen'), droppedPackets: count('dropped') };
}

type Runnable = FunctionConfig & { program: FunctionProgram };

const runnable = (configs: readonly FunctionConfig[]): Runnable[] =>
  configs.filter((config): config is Runnable => typeof config.program !== 'string');

/** Something of a function that is there. One with no `instance` is not whole. */
interface Held {
  port?: number;
  instance?: FunctionInstance;
}

/**
 * Runs the functions of one Open vSwitch bridge, on the machine that `run` reaches. It changes only
 * what is ours, and only what differs from what it last wrote or compared. Its methods are called one
 * at a time.
 */
export class LinuxFunctions {
  /** By the name of the instance. */
  private held = new Map<string, Held>();
  private hasLooked = false;

  /** With `startsEmpty`, no function is there but those that this object has started. */
  constructor(
    private readonly run: Run,
    private readonly bridge: string,
    private readonly startsEmpty = false,
  ) {
    checkInterfaceName(bridge);
  }

  /** Starts or updates those that have a program. Call it before any rule sends frames to them. */
  async install(configs: readonly FunctionConfig[]): Promise<void> {
    if (!this.hasLooked) await this.compare(configs);
    for (const config of runnable(configs)) {
      const name = instanceName(config);
      const instance = this.held.get(name)?.instance;
      if (instance) {
        await instance.load(config.program);
        continue;
      }
      for (const [other, { port }] of this.held) if (port === config.port) await this.remove(other);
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
    if (!this.hasLooked) await this.compare(configs);
    const wanted = runnable(configs).map(instanceName);
    for (const name of this.held.keys()) if (!wanted.includes(name)) await this.remove(name);
  }

  async compare(configs: readonly FunctionConfig[]): Promise<Difference[]> {
    if (this.startsEmpty && this.held.size + configs.length === 0) return [];
    const [links, plugged] = await Promise.all([this.readLinks(), this.readPorts()]);
    const ours = links.filter(({ ifalias }) => ifalias === aliasOf(this.bridge));
    const extra = new Set([...ours.map(({ ifname }) => ifname), ...plugged.keys()]);
    const held = new Map(
      Array.from(extra, (name): [string, Held] => [name, { port: plugged.get(name) }]),
    );
    const differences: Difference[] = [];
    for (const config of runnable(configs)) {
      const name = instanceName(config);
      const label = `${JSON.stringify(config.name)} on port ${config.port} (${name})`;
      const instance = this.held.get(name)?.instance ?? new FunctionInstance(this.run, name);
      extra.delete(name);
      if (plugged.get(name) !== config.port || !(await instance.isWhole())) {
        differences.push({ part: 'functions', kind: 'missing', text: label });
        continue;
      }
      held.set(name, { port: config.port, instance });
      for (const found of await instance.compare(config.program)) {
        differences.push({ ...found, text: `${label}: ${found.text}` });
      }
    }
    for (const name of extra) {
      differences.push({ part: 'functions', kind: 'extra', text: name });
      // It may be of the other version of an update, and be wanted again.
      const instance = this.held.get(name)?.instance ?? new FunctionInstance(this.run, name);
      const port = plugged.get(name);
      if (port !== undefined && port > 0) held.set(name, { port, instance });
    }
    [this.held, this.hasLooked] = [held, true];
    return differences;
  }

  /** Of a function that is installed. The counts last through changes of its program. */
  async readCounts(place: FunctionPlace): Promise<FunctionCounts> {
    const { run } = new FunctionInstance(this.run, instanceName(place));
    return countsIn(await run(LIST_COUNTERS), place);
  }

  /** Clears away what an attempt that was cut short has left, and plugs the function in last. */
  private async start(name: string, port: number, program: FunctionProgram): Promise<void> {
    await this.remove(name);
    const instance = new FunctionInstance(this.run, name);
    this.held.set(name, {});
    await runBatch(this.run, 'ip', outerCommands(this.bridge, name));
    await runBatch(instance.run, 'ip', INNER_COMMANDS);
    await instance.load(program);
    await this.run(['ovs-vsctl', ...plugArguments(this.bridge, name, port)]);
    if ((await this.readPorts()).get(name) !== port) {
      throw new Error(
        `Port ${port} of the bridge ${this.bridge} is taken. Free it for the function.`,
      );
    }
    this.held.set(name, { port, instance });
  }

  private async remove(name: string): Promise<void> {
    this.held.set(name, {});
    await this.run(['ovs-vsctl', '--if-exists', 'del-port', name]);
    const links = await this.readLinks();
    const namespaces = (await this.run(['ip', 'netns', 'list'])).split(/\s/);
    await runBatch(this.run, 'ip', [
      ...(links.some(({ ifname }) => ifname === name) ? [`link delete ${name}`] : []),
      ...(namespaces.includes(name) ? [`netns delete ${name}`] : []),
    ]);
    this.held.delete(name);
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

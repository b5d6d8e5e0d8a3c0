import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate, groupBy } from '@/lib/common/maps';
import { countsIn, LinuxFunctions } from '@/lib/deploy/drivers/functions';
import { dropsIn, LinuxHost, type Drops } from '@/lib/deploy/drivers/host';
import { LIST_COUNTERS } from '@/lib/deploy/drivers/nftables';
import type { Counters } from '@/lib/deploy/target';
import type { DeviceConfigs, HostConfig } from '@/lib/devices/config';
import { instanceName, type FunctionPlace } from '@/lib/devices/render/linux/function-setup';
import { eachFew } from './each-few';
import { LabError } from './error';
import { bridgeOf, HOST_INTERFACE, namespaceOf } from './names';
import type { Sandbox } from './sandbox';
import { OVS_VARIABLES } from './switches';

/** Kept in the run directory, since each command on a standing lab is a process of its own. */
interface Installed {
  /** The nodes that may hold something of ours. No other is visited. */
  hosts: string[];
  functionNodes: string[];
  /** What there is to count. */
  droppingHosts: string[];
  functions: FunctionPlace[];
}

const RECORD = 'installed.json';
const NOTHING: Installed = { hosts: [], functionNodes: [], droppingHosts: [], functions: [] };

const LIST_IN_EACH = `for name; do nsenter --net="/run/netns/$name" ${LIST_COUNTERS.join(' ')}; done`;

const countsDrops = ({ filters }: HostConfig): boolean =>
  filters.some(({ cases }) => cases.some(({ counts }) => counts));

export function checkFunctionsCanRun({ functions }: DeviceConfigs): void {
  for (const { node, name, program } of functions) {
    if (typeof program !== 'string') continue;
    const kind = program === 'external' ? 'is an external appliance' : 'has no implementation';
    throw new LabError(
      `The function ${JSON.stringify(name)} on ${JSON.stringify(node)} ${kind}, so the lab cannot run it. Define it by parameters in the topology${program === 'external' ? ', or use the simulator' : ''}.`,
    );
  }
}

/** What the lab leaves to Linux and not to Open vSwitch: hosts' shapers and filters, and functions. */
export class HostsAndFunctions {
  private readonly hosts = new Map<string, LinuxHost>();
  private readonly functions = new Map<string, LinuxFunctions>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly indexOf: (node: string) => number,
  ) {}

  /** Starts the functions of `configs`, runs `useThem`, sets up the hosts and removes all else. */
  async replace({ hosts, functions }: DeviceConfigs, useThem: () => Promise<void>): Promise<void> {
    const hostOf = new Map(hosts.map((host) => [host.node, host]));
    const functionsAt = groupBy(functions, ({ node }) => node);
    const before = this.readRecord();
    const visited = {
      hosts: [...new Set([...before.hosts, ...hostOf.keys()])],
      functionNodes: [...new Set([...before.functionNodes, ...functionsAt.keys()])],
    };
    for (const node of [...visited.hosts, ...visited.functionNodes]) this.indexOf(node);
    this.writeRecord({ ...NOTHING, ...visited });
    await eachFew([...functionsAt], ([node, configs]) => this.functionsOf(node).install(configs));
    await useThem();
    await eachFew(visited.hosts, (node) => {
      const config = hostOf.get(node);
      return config ? this.host(node).apply(config) : this.host(node).remove();
    });
    await eachFew(before.functionNodes, (node) =>
      this.functionsOf(node).removeExcept(functionsAt.get(node) ?? []),
    );
    this.writeRecord({
      hosts: [...hostOf.keys()],
      functionNodes: [...functionsAt.keys()],
      droppingHosts: hosts.filter(countsDrops).map(({ node }) => node),
      functions: functions.map(({ node, name, port }) => ({ node, name, port })),
    });
  }

  /** One shell visits every namespace, since a process for each would spread the readings over time. */
  async readCounts(
    maySend: (host: string) => boolean,
  ): Promise<{ drops: Drops; functions: Counters['functions'] }> {
    const { droppingHosts, functions } = this.readRecord();
    const hostNamespaces = droppingHosts
      .filter(maySend)
      .map((node) => namespaceOf(this.indexOf(node)));
    const namespaces = [...functions.map(instanceName), ...hostNamespaces];
    if (namespaces.length === 0) return { drops: [], functions: [] };
    const output = await this.sandbox.run(['sh', '-ec', LIST_IN_EACH, 'sh', ...namespaces]);
    const listings = output.trimEnd().split('\n');
    return {
      drops: listings.slice(functions.length).flatMap(dropsIn),
      functions: functions.map((place, index) => countsIn(listings[index], place)),
    };
  }

  private host(node: string): LinuxHost {
    const namespace = namespaceOf(this.indexOf(node));
    return getOrCreate(
      this.hosts,
      node,
      () =>
        new LinuxHost((argv, input) => this.sandbox.run(argv, input, namespace), HOST_INTERFACE),
    );
  }

  private functionsOf(node: string): LinuxFunctions {
    return getOrCreate(
      this.functions,
      node,
      () =>
        new LinuxFunctions(
          (argv, input) => this.sandbox.run(['env', ...OVS_VARIABLES, ...argv], input),
          bridgeOf(this.indexOf(node)),
        ),
    );
  }

  private readRecord(): Installed {
    const file = join(this.sandbox.directory, RECORD);
    return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : NOTHING;
  }

  private writeRecord(installed: Installed): void {
    const file = join(this.sandbox.directory, RECORD);
    writeFileSync(`${file}.new`, JSON.stringify(installed));
    renameSync(`${file}.new`, file);
  }
}

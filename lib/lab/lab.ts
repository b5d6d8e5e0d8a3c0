import { join } from 'node:path';
import { OpenVSwitchBridge, sumStatements } from '@/lib/deploy/drivers/open-vswitch';
import type { Counters, Target, TrafficFlow } from '@/lib/deploy/target';
import { LOCAL_PORT, type DeviceConfigs, type FlowRule } from '@/lib/devices/config';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { eachFew } from './each-few';
import { LabError } from './error';
import { checkFunctionsCanRun, HostsAndFunctions } from './hosts-and-functions';
import { bridgeOf, namespaceOf, wireOf, WIRING_BRIDGE } from './names';
import type { Sandbox } from './sandbox';
import { replaceQueues } from './shaper';
import { OVS_FOLDER, OVS_VARIABLES, waitForStatistics } from './switches';
import { Traffic } from './traffic';
import { checkFitsEnvelope, linkCounters, renderLabRule, wiringRules } from './wiring';

/** Every host has a bridge here. Where the configs give it none, the bridge acts as a cable. */
function rulesWithoutConfig({ name, kind }: TopologyNode, { links }: Topology): FlowRule[] {
  const link = links.find(({ a, b }) => a === name || b === name);
  if (kind !== 'host' || !link) return [];
  const linkPort = link.a === name ? link.aPort : link.bPort;
  return [
    [LOCAL_PORT, linkPort],
    [linkPort, LOCAL_PORT],
  ].map(([from, to]) => ({
    table: 0,
    priority: 0,
    match: { in_port: from },
    actions: [{ type: 'output', port: to }],
  }));
}

/** A topology that runs in a sandbox. */
export class Lab implements Target {
  readonly kind = 'lab';
  private readonly ovsDirectory: string;
  private readonly wiring: OpenVSwitchBridge;
  private readonly bridges: OpenVSwitchBridge[];
  private readonly linux: HostsAndFunctions;
  private readonly traffic: Traffic;
  /** Rules that outlast a change keep their counts, so each statement is measured from here. */
  private countsAtApply: Counters['statements'] = [];
  /** Reading a host's drops costs a process. Until commands may run, only test traffic's hosts have any. */
  private onlySenders: Set<string> | undefined;
  private lastOperation: Promise<unknown> = Promise.resolve();

  constructor(
    readonly sandbox: Sandbox,
    readonly topology: Topology,
  ) {
    this.ovsDirectory = join(sandbox.directory, OVS_FOLDER);
    this.wiring = new OpenVSwitchBridge(this.ovsDirectory, WIRING_BRIDGE);
    this.bridges = topology.nodes.map(
      (_, index) => new OpenVSwitchBridge(this.ovsDirectory, bridgeOf(index)),
    );
    this.linux = new HostsAndFunctions(sandbox, (node) => this.find(node));
    this.onlySenders = sandbox.ownerPid === undefined ? undefined : new Set();
    this.traffic = new Traffic(sandbox, topology);
  }

  apply(configs: DeviceConfigs): Promise<void> {
    return this.whileRunning(async () => {
      checkFitsEnvelope(configs);
      checkFunctionsCanRun(configs);
      for (const { node } of configs.bridges) this.find(node);
      await replaceQueues(this.sandbox, this.topology, configs, async () => {
        await this.linux.replace(configs, () => this.replaceRules(configs));
        // This also waits until the datapath has let go of the old rules.
        this.countsAtApply = (await this.readTotals(configs.statements.length)).statements;
      });
    });
  }

  readCounters(): Promise<Counters> {
    return this.whileRunning(async () => {
      const totals = await this.readTotals(this.countsAtApply.length);
      const statements = totals.statements.map(({ sentBytes, deliveredBytes }, index) => ({
        sentBytes: Math.max(0, sentBytes - this.countsAtApply[index].sentBytes),
        deliveredBytes: Math.max(0, deliveredBytes - this.countsAtApply[index].deliveredBytes),
      }));
      return { ...totals, statements };
    });
  }

  startTraffic(flow: TrafficFlow): Promise<void> {
    this.onlySenders?.add(flow.src).add(flow.dst);
    return this.whileRunning(() => this.traffic.start(flow));
  }

  stopTraffic(id: string): Promise<void> {
    return this.whileRunning(() => this.traffic.stop(id));
  }

  /** Cuts or mends every link between two nodes. */
  setLink(a: string, b: string, state: 'up' | 'down'): Promise<void> {
    return this.whileRunning(async () => {
      for (const name of [a, b]) this.find(name);
      const commands = this.topology.links.flatMap((link, index) =>
        (link.a === a && link.b === b) || (link.a === b && link.b === a)
          ? [`link set ${wireOf(index)} ${state}`]
          : [],
      );
      if (commands.length === 0) {
        throw new LabError(`No link joins ${JSON.stringify(a)} and ${JSON.stringify(b)}.`);
      }
      await this.sandbox.batch('ip', commands);
    });
  }

  /** What runs `argv` on a node, in the working directory, until it or its caller ends. */
  commandOn(node: string, argv: readonly string[]): string[] {
    const index = this.find(node);
    this.onlySenders = undefined;
    const namespace = this.topology.nodes[index].kind === 'host' ? namespaceOf(index) : undefined;
    const variables = [...OVS_VARIABLES, `MERLIN_BRIDGE=${bridgeOf(index)}`];
    // Once for nsenter, and once for the child that it forks.
    const endWithParent = ['setpriv', '--pdeathsig=TERM', '--'];
    const inside = ['env', `--chdir=${process.cwd()}`, ...variables, ...endWithParent, ...argv];
    return [...endWithParent, ...this.sandbox.command(inside, namespace)];
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      await this.traffic.abandon();
      await this.sandbox.remove();
    });
  }

  private async replaceRules({ bridges, statements }: DeviceConfigs): Promise<void> {
    const { nodes, links } = this.topology;
    const configOf = new Map(bridges.map((bridge) => [this.find(bridge.node), bridge]));
    await this.wiring.replaceRules(wiringRules(links.length, statements.length));
    await eachFew([...nodes.entries()], ([index, node]) =>
      this.bridges[index].apply(
        configOf.get(index) ?? { rules: rulesWithoutConfig(node, this.topology), meters: [] },
        (rule) => renderLabRule(rule, node.kind),
      ),
    );
  }

  private find(name: string): number {
    const index = this.topology.nodes.findIndex((node) => node.name === name);
    if (index < 0) throw new LabError(`The lab has no node named ${JSON.stringify(name)}.`);
    return index;
  }

  private async readTotals(statementCount: number): Promise<Counters> {
    await waitForStatistics(this.ovsDirectory);
    const at = Date.now();
    const [{ drops, functions }, stats] = await Promise.all([
      this.linux.readCounts((host) => !this.onlySenders || this.onlySenders.has(host)),
      Promise.all([this.wiring, ...this.bridges].map((bridge) => bridge.readStats())),
    ]);
    const statements = sumStatements(stats.flat(), statementCount);
    for (const { statement, bytes } of drops) {
      if (statement < statementCount) statements[statement].sentBytes += bytes;
    }
    return { at, statements, links: linkCounters(stats[0], this.topology.links.length), functions };
  }

  private whileRunning<T>(operation: () => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      if (!this.sandbox.isRunning) throw new LabError('The lab is no longer running.');
      return operation();
    });
  }

  private inTurn<T>(operation: () => Promise<T>): Promise<T> {
    const result = this.lastOperation.then(operation);
    this.lastOperation = result.catch(() => {});
    return result;
  }
}

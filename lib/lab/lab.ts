import { Turns } from '@/lib/common/turns';
import type { Difference, NodePort } from '@/lib/deploy/devices';
import type { NodeParts } from '@/lib/deploy/drivers/node-parts';
import type { Target, TrafficFlow } from '@/lib/deploy/target';
import type { Counters } from '@/lib/deploy/telemetry/counters';
import type { FlowRule } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { EMPTY_STATE, type NodeState } from '@/lib/update/version';
import { readLabCounters } from './counters';
import { eachFew } from './each-few';
import { LabError } from './error';
import { LinuxCounts } from './linux-counts';
import { bridgeOf, namespaceOf } from './names';
import { driversOf } from './nodes';
import type { Sandbox } from './sandbox';
import { OVS_VARIABLES } from './switches';
import { Traffic } from './traffic';
import { Wires } from './wires';
import { checkFitsEnvelope } from './wiring';

export function checkLabCanHold({ bridge, functions }: NodeState): void {
  if (bridge) checkFitsEnvelope(bridge);
  for (const { node, name, program } of functions) {
    if (typeof program !== 'string') continue;
    const kind = program === 'external' ? 'is an external appliance' : 'has no implementation';
    throw new LabError(
      `The function ${JSON.stringify(name)} on ${JSON.stringify(node)} ${kind}, so the lab cannot run it. Define it by parameters in the topology${program === 'external' ? ', or use the simulator' : ''}.`,
    );
  }
}

/** A topology that runs in a sandbox. */
export class Lab implements Target {
  readonly kind = 'lab';
  private readonly wires: Wires;
  /** In the order of the topology's nodes. */
  private readonly drivers: NodeParts[];
  private readonly linux: LinuxCounts;
  private readonly traffic: Traffic;
  /** Reading a host's counts costs a process. Until commands may run, only test traffic's hosts have any. */
  private onlySenders: Set<string> | undefined;
  private readonly trafficTurns = new Turns();

  /** A lab that `isNew` has only just been built, and must be started. */
  constructor(
    readonly sandbox: Sandbox,
    readonly topology: Topology,
    isNew = false,
  ) {
    this.wires = new Wires(sandbox, topology);
    this.drivers = topology.nodes.map((_, index) => driversOf(sandbox, topology, index, isNew));
    this.linux = new LinuxCounts(sandbox, (node) => this.find(node));
    this.onlySenders = sandbox.ownerPid === undefined ? undefined : new Set();
    this.traffic = new Traffic(sandbox, topology);
  }

  /** Joins the nodes by their links, and each host to its own. */
  async start(): Promise<void> {
    await this.wires.connect();
    await eachFew(this.drivers, (driver) => driver.set(EMPTY_STATE));
  }

  async setNode(node: string, state: NodeState): Promise<void> {
    const driver = this.driverOf(node);
    checkLabCanHold(state);
    await Promise.all([
      state.bridge && this.wires.countDeliveries(state.bridge),
      this.linux.follow(node, state, () => driver.set(state)),
    ]);
  }

  async compareNode(node: string, state: NodeState): Promise<Difference[]> {
    return this.driverOf(node).compare(state);
  }

  async countPackets(node: string, rules: readonly FlowRule[]): Promise<number> {
    return this.driverOf(node).countPackets(rules);
  }

  async readDownPorts(): Promise<NodePort[]> {
    this.checkRunning();
    return this.wires.readDownPorts();
  }

  watch(listener: () => void): void {
    this.wires.watch(listener);
  }

  async setLink(a: string, b: string, state: 'up' | 'down'): Promise<void> {
    for (const name of [a, b]) this.find(name);
    await this.wires.set(a, b, state);
  }

  async readCounters(): Promise<Counters> {
    this.checkRunning();
    const bridges = this.drivers.map(({ bridge }) => bridge!.openFlow);
    return readLabCounters(this.topology, this.wires.bridge, bridges, () =>
      this.linux.read((host) => !this.onlySenders || this.onlySenders.has(host)),
    );
  }

  startTraffic(flow: TrafficFlow): Promise<void> {
    this.onlySenders?.add(flow.src).add(flow.dst);
    return this.whileRunning(() => this.traffic.start(flow));
  }

  stopTraffic(id: string): Promise<void> {
    return this.whileRunning(() => this.traffic.stop(id));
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
    return this.trafficTurns.take(async () => {
      this.wires.bridge.connection.close();
      await this.traffic.abandon();
      await this.sandbox.remove();
    });
  }

  private driverOf(node: string): NodeParts {
    this.checkRunning();
    return this.drivers[this.find(node)];
  }

  private find(name: string): number {
    const index = this.topology.nodes.findIndex((node) => node.name === name);
    if (index < 0) throw new LabError(`The lab has no node named ${JSON.stringify(name)}.`);
    return index;
  }

  private checkRunning(): void {
    if (!this.sandbox.isRunning) throw new LabError('The lab is no longer running.');
  }

  private whileRunning<T>(operation: () => Promise<T>): Promise<T> {
    return this.trafficTurns.take(async () => {
      this.checkRunning();
      return operation();
    });
  }
}

import { Turns } from '@/lib/common/turns';
import { LOCAL_PORT, type FlowRule, type PortQueues } from '@/lib/devices/config';
import { changesBetween, isSameState, type Part } from '@/lib/update/changes';
import type { NodeState } from '@/lib/update/version';
import type { Difference } from '../devices';
import type { LinuxFunctions } from './functions';
import type { LinuxHost } from './host';
import type { BridgeContents, OpenVSwitchBridge } from './open-vswitch';

/** What gives a bridge's ports their queues. */
export interface Queues {
  /** Adds and resizes the queues of `ports`, then runs `useThem`, then removes all others of ours. */
  replace(ports: readonly PortQueues[], useThem: () => Promise<void>): Promise<void>;
  compare(ports: readonly PortQueues[]): Promise<Difference[]>;
}

export interface BridgeParts {
  openFlow: OpenVSwitchBridge;
  queues: Queues;
  functions: LinuxFunctions;
  /** On a host: the port of its one link, if it has just one. */
  findLinkPort?(): Promise<number | undefined>;
}

/** Above the rule with which a new bridge forwards like a plain switch. */
const CABLE_PRIORITY = 1;

function cableRules(linkPort: number): FlowRule[] {
  return [
    [LOCAL_PORT, linkPort],
    [linkPort, LOCAL_PORT],
  ].map(([from, to]) => ({
    table: 0,
    priority: CABLE_PRIORITY,
    match: { in_port: from },
    actions: [{ type: 'output', port: to }],
  }));
}

const RATED: string[] = ['meters', 'queues', 'shapers'] satisfies Part[];

/** The parts that differ, if some do, and only in their rates. */
function resizedParts(before: NodeState, after: NodeState): Part[] | undefined {
  const changes = Object.entries(changesBetween(before, after));
  const areRates = changes.every(
    ([part, { added, removed }]) => RATED.includes(part) && added + removed === 0,
  );
  const applies = areRates && changes.length > 0 && !before.bridge === !after.bridge;
  return applies ? changes.map(([part]) => part as Part) : undefined;
}

/**
 * Sets the drivers of one node in the order that loses no packet, one call at a time. The drivers of
 * Linux's parts trust what they last wrote until a comparison proves them wrong.
 */
export class NodeParts {
  private readonly turns = new Turns();
  protected last?: NodeState;
  private hasDrifted = false;

  constructor(
    readonly bridge?: BridgeParts,
    readonly host?: LinuxHost,
  ) {}

  set(state: NodeState): Promise<void> {
    return this.turns.take(async () => {
      this.check(state);
      // To be asked for the same again is to be asked for a repair.
      if (this.last && isSameState(this.last, state)) await this.findDifferences(state);
      const { last } = this;
      this.last = undefined;
      const resized = last && !this.hasDrifted && resizedParts(last, state);
      await (resized ? this.resize(state, resized) : this.write(state)).catch(async (error) => {
        // A hand may have changed what the drivers took to be there.
        if (!last) throw error;
        await this.findDifferences(state);
        await this.write(state);
      });
      [this.last, this.hasDrifted] = [state, false];
    });
  }

  compare(state: NodeState): Promise<Difference[]> {
    return this.turns.take(async () => {
      this.check(state);
      const differences = await this.findDifferences(state);
      this.hasDrifted ||= differences.length > 0;
      return differences;
    });
  }

  countPackets(rules: readonly FlowRule[]): Promise<number> {
    return this.turns.take(async () => this.bridge?.openFlow.countPackets(rules) ?? 0);
  }

  private check({ bridge, host, functions }: NodeState): void {
    if (!this.bridge && (bridge || functions.length > 0)) {
      throw new Error('This node needs an Open vSwitch bridge. Give its agent one.');
    }
    if (!this.host && host) {
      throw new Error('This node must filter or shape what it sends. Give its agent an interface.');
    }
  }

  private async write(state: NodeState): Promise<void> {
    if (!this.bridge) return this.host?.replace(state.host);
    const { openFlow, queues, functions } = this.bridge;
    const contents = await this.contentsOf(state);
    await functions.install(state.functions);
    await queues.replace(state.bridge?.ports ?? [], () => openFlow.replace(contents));
    await this.host?.replace(state.host);
    await functions.removeExcept(state.functions);
  }

  /** Nothing is added or removed, so there is no order to keep. */
  private async resize(state: NodeState, parts: Part[]): Promise<void> {
    const { bridge, host } = this;
    const results = await Promise.allSettled([
      parts.includes('meters') && bridge!.openFlow.replace(state.bridge!),
      parts.includes('queues') && bridge!.queues.replace(state.bridge!.ports, async () => {}),
      parts.includes('shapers') && host!.replace(state.host),
    ]);
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  private async findDifferences(state: NodeState): Promise<Difference[]> {
    const { bridge, host } = this;
    return [
      (await bridge?.openFlow.compare(await this.contentsOf(state))) ?? [],
      (await bridge?.queues.compare(state.bridge?.ports ?? [])) ?? [],
      (await host?.compare(state.host)) ?? [],
      (await bridge?.functions.compare(state.functions)) ?? [],
    ].flat();
  }

  /** Where the state gives a host no bridge, the one that it has acts as a cable. */
  private async contentsOf({ bridge }: NodeState): Promise<BridgeContents> {
    if (bridge) return bridge;
    const linkPort = await this.bridge?.findLinkPort?.();
    return { rules: linkPort === undefined ? [] : cableRules(linkPort), meters: [] };
  }
}

import { Turns } from '@/lib/common/turns';
import { LOCAL_PORT, type FlowRule, type PortQueues } from '@/lib/devices/config';
import { isSameState } from '@/lib/update/changes';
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

/**
 * Sets the drivers of one node in the order that loses no packet, one call at a time. The drivers of
 * Linux's parts trust what they last wrote until a comparison proves them wrong.
 */
export class NodeParts {
  private readonly turns = new Turns();
  protected last?: NodeState;

  constructor(
    readonly bridge?: BridgeParts,
    readonly host?: LinuxHost,
  ) {}

  set(state: NodeState): Promise<void> {
    return this.turns.take(async () => {
      this.check(state);
      // To be asked for the same again is to be asked for a repair.
      if (this.last && isSameState(this.last, state)) await this.findDifferences(state);
      const trustsMemory = this.last !== undefined;
      this.last = undefined;
      await this.write(state).catch(async (error) => {
        // A hand may have changed what the drivers took to be there.
        if (!trustsMemory) throw error;
        await this.findDifferences(state);
        await this.write(state);
      });
      this.last = state;
    });
  }

  compare(state: NodeState): Promise<Difference[]> {
    return this.turns.take(async () => {
      this.check(state);
      return this.findDifferences(state);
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

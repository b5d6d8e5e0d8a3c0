import type { Deployment } from '@/lib/api/deployments';
import { log } from '@/lib/api/log';
import { RunningNetwork } from '@/lib/deploy/running-network';
import type { Target, TargetKind } from '@/lib/deploy/target';
import type { DeviceConfigs } from '@/lib/devices/config';
import type { Ownership } from '@/lib/store/ownership';
import type { PackedVersion, Tuning } from '@/lib/store/versions';
import type { Topology } from '@/lib/topology/model';
import { isSameShape } from '@/lib/topology/shape';
import { EMPTY_STATE, type NodeState, nodeStates, type Version } from '@/lib/update/version';
import { DriftWatch } from './drift-watch';
import { LinkWatch } from './link-watch';
import { Negotiators } from './negotiation';
import { NodesBehind } from './nodes-behind';
import { openVersion } from './open-version';
import { Telemetry } from './telemetry';

export interface Live {
  deployment: Deployment;
  version: PackedVersion;
}

/** A target, what its nodes should hold, and the watches that keep them so between updates. */
export class Site {
  readonly network: RunningNetwork;
  readonly links: LinkWatch;
  readonly behind: NodesBehind;
  readonly drift: DriftWatch;
  readonly telemetry: Telemetry;
  readonly negotiators: Negotiators;
  private running: Live | undefined;
  private unpacked: { version: Version; states: Map<string, NodeState> } | undefined;
  private updates = 0;
  private onLinkChange = (): void => {};

  constructor(
    private readonly owner: Ownership,
    readonly target: Target,
    readonly topology: Topology,
    wake: () => void,
  ) {
    this.network = new RunningNetwork(target, topology);
    this.links = new LinkWatch(owner, target, topology, () => {
      this.onLinkChange();
      wake();
    });
    this.behind = new NodesBehind(owner, this);
    this.drift = new DriftWatch(owner, this, wake);
    this.telemetry = new Telemetry(owner.networkId);
    this.negotiators = new Negotiators(owner, this);
    target.watch(() => {
      this.behind.hurry();
      if (target.kind === 'live') this.drift.soon();
      this.links.clock.hurry(performance.now());
      this.links.wake();
      wake();
    });
  }

  /** Without one, the nodes should hold nothing. */
  get live(): Live | undefined {
    return this.running;
  }

  set live(live: Live | undefined) {
    this.running = live;
    this.unpacked = undefined;
  }

  /** That of the live deployment, with the rates that it has now. */
  get version(): Version {
    return this.unpack().version;
  }

  /** The live deployment has other rates. Each node gets them by `intend`. */
  retuned(configs: DeviceConfigs, tuning: Tuning): void {
    const { deployment, version } = this.running!;
    this.unpack().version = { topology: version.topology, configs };
    this.running = { deployment, version: { ...version, tuning } };
  }

  /** Comes just before a node is sent other rates, so that the watches expect those, and need not stop. */
  intend(node: string, state: NodeState): void {
    this.unpack().states.set(node, state);
  }

  /** Only the last that was asked for resolves. */
  nextLinkChange(): Promise<void> {
    return new Promise((resolve) => (this.onLinkChange = resolve));
  }

  fits(kind: TargetKind, topology: Topology): boolean {
    return kind === this.target.kind && isSameShape(topology, this.topology);
  }

  stateOf(node: string): NodeState {
    return this.unpack().states.get(node) ?? EMPTY_STATE;
  }

  /** Work in the background may send to a node, and believe its answer, only while this is true. */
  untilNextUpdate(): () => boolean {
    const { updates } = this;
    return () => updates === this.updates;
  }

  beginUpdate(): void {
    this.updates++;
  }

  /** Live devices keep what they hold. */
  async close(): Promise<void> {
    this.beginUpdate();
    await this.links.stop();
    await this.network.close().catch((err) => {
      log.error({ err, networkId: this.owner.networkId }, 'could not close a target');
    });
  }

  private unpack(): NonNullable<Site['unpacked']> {
    if (this.unpacked) return this.unpacked;
    const version = openVersion(this.running?.version);
    return (this.unpacked = { version, states: nodeStates(version.configs) });
  }
}

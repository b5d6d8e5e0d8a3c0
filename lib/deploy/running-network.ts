import type { Topology } from '@/lib/topology/model';
import type { Target, TrafficFlow } from './target';
import { combineCounters, type Counters } from './telemetry/counters';

/** After this many failed readings in a row, the target is taken to be dead. */
const MAX_MISSED_READINGS = 5;

/** A target, with the test traffic that runs on it. */
export class RunningNetwork {
  /** What the target runs is not known, so it must be closed and made again. */
  broken = false;
  private readonly flowIds = new Set<string>();
  private missedReadings = 0;

  constructor(
    private readonly target: Target,
    private readonly topology: Topology,
  ) {}

  carries(flowId: string): boolean {
    return this.flowIds.has(flowId);
  }

  async startTraffic(flow: TrafficFlow): Promise<void> {
    for (const name of [flow.src, flow.dst]) {
      if (this.topology.nodes.some((node) => node.kind === 'host' && node.name === name)) continue;
      throw new Error(`the deployed topology has no host named "${name}"`);
    }
    await this.target.startTraffic(flow);
    this.flowIds.add(flow.id);
  }

  async stopTrafficExcept(wantedIds: string[]): Promise<void> {
    for (const id of this.flowIds) {
      if (wantedIds.includes(id)) continue;
      await this.target.stopTraffic(id);
      this.flowIds.delete(id);
    }
  }

  /** If the target fails, every node is silent. */
  async readCounters(onError: (error: unknown) => void): Promise<Counters> {
    try {
      const counters = await this.target.readCounters();
      this.missedReadings = 0;
      return counters;
    } catch (error) {
      if (++this.missedReadings >= MAX_MISSED_READINGS) this.broken = true;
      onError(error);
      return combineCounters(Date.now(), []);
    }
  }

  close(): Promise<void> {
    return this.target.close();
  }
}

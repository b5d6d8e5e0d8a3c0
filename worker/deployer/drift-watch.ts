import { setImmediate } from 'node:timers/promises';
import type { NodeDrift } from '@/lib/api/deployments';
import { log } from '@/lib/api/log';
import { messageOf } from '@/lib/common/message';
import { listOf } from '@/lib/common/words';
import type { Act } from '@/lib/store/audit';
import type { Ownership, Wanted } from '@/lib/store/ownership';
import type { Site } from './site';

const PERIOD_MS = 30_000;
const AFTER_CHANGE_MS = 3000;
/** Updates come in runs, so a reading that one has overtaken waits for a lull. */
const LULL_MS = 5000;
/** Few, so that an update which comes meanwhile finds the devices free. A lab's share one machine. */
const NODES_AT_ONCE = { live: 8, lab: 1, simulator: 1 };
const MOST_SHOWN = 20;
/** Over all nodes. Past it, a node has only its count. */
const MOST_SHOWN_IN_ALL = 500;

const differing = (nodes: NodeDrift[]): string[] =>
  nodes.flatMap(({ node, count }) => (count > 0 ? node : []));

/** Reads the devices back, in the background. A reading that an update overtakes is made again. */
export class DriftWatch {
  private dueAt = performance.now() + PERIOD_MS;
  private isReading = false;
  private wasRepairing = false;

  constructor(
    private readonly owner: Ownership,
    private readonly site: Site,
    private readonly onEnd: () => void,
  ) {}

  /** For devices that nobody has watched for a while. */
  hurry(): void {
    this.dueAt = 0;
  }

  /** A device that is back may have restarted empty. The wait leaves a failover to go first. */
  soon(): void {
    this.dueAt = Math.min(this.dueAt, performance.now() + AFTER_CHANGE_MS);
  }

  startIfDue(wanted: Wanted): void {
    const isTurnedOn = wanted.autoRepair && !this.wasRepairing && wanted.drift !== null;
    const isDue = wanted.driftRequest !== null || isTurnedOn || performance.now() >= this.dueAt;
    if (this.isReading || !isDue) return;
    this.isReading = true;
    this.wasRepairing = wanted.autoRepair;
    void this.check(wanted).then(
      () => {
        this.isReading = false;
        this.onEnd();
      },
      (err) => {
        this.isReading = false;
        log.warn({ err, networkId: this.owner.networkId }, 'could not record drift');
      },
    );
  }

  private async check({ drift, driftRequest, driftRequests, autoRepair }: Wanted): Promise<void> {
    const { site } = this;
    const isCurrent = site.untilNextUpdate();
    const down = site.links.downNodes;
    const names = site.topology.nodes.map(({ name }) => name);
    // Those are known to differ, and are set when they are back.
    const inStep = names.filter((node) => !site.behind.has(node) && !down.has(node));
    let nodes = await this.visit(inStep, isCurrent, (node) => this.compare(node));
    this.dueAt = performance.now() + LULL_MS;
    if (!isCurrent()) return;

    const acts: Act[] = [];
    const found = differing(nodes);
    const known = new Set(differing(drift?.nodes ?? []));
    if (found.some((node) => !known.has(node))) {
      acts.push({ action: 'drift.found', text: `Found differences on ${listOf(found)}.` });
    }
    if (found.length > 0 && (autoRepair || driftRequest === 'repair')) {
      const before = new Map(nodes.map((one) => [one.node, one]));
      const left = await this.visit(found, isCurrent, (node) => this.repair(before.get(node)!));
      nodes = [...nodes.filter(({ count }) => count === 0), ...left];
      const mended = found.filter((node) => !left.some((one) => one.node === node));
      if (mended.length > 0 && isCurrent()) {
        acts.push({ action: 'drift.repaired', text: `Repaired ${listOf(mended)}.` });
      }
    }
    const result = { checkedAt: new Date().toISOString(), nodes: shortened(nodes) };
    await this.owner.saveDrift(result, driftRequests, acts, isCurrent);
    if (isCurrent()) this.dueAt = performance.now() + PERIOD_MS;
  }

  /** Gives the nodes that are not as they should be, in the order given. */
  private async visit(
    nodes: string[],
    isCurrent: () => boolean,
    work: (node: string) => Promise<NodeDrift>,
  ): Promise<NodeDrift[]> {
    const results: NodeDrift[] = [];
    const queue = nodes.entries();
    const worker = async (): Promise<void> => {
      for (const [index, node] of queue) {
        if (!isCurrent()) return;
        results[index] = await work(node);
        // A simulator answers at once, and would keep all else waiting.
        await setImmediate();
      }
    };
    await Promise.all(Array.from({ length: NODES_AT_ONCE[this.site.target.kind] }, worker));
    return results.filter(({ count, error }) => count > 0 || error !== null);
  }

  private async compare(node: string): Promise<NodeDrift> {
    try {
      const all = await this.site.target.compareNode(node, this.site.stateOf(node));
      return { node, differences: all.slice(0, MOST_SHOWN), count: all.length, error: null };
    } catch (error) {
      return { node, differences: [], count: 0, error: messageOf(error) };
    }
  }

  private repair(drift: NodeDrift): Promise<NodeDrift> {
    const { node } = drift;
    return this.site.target.setNode(node, this.site.stateOf(node)).then(
      () => this.compare(node),
      (error) => ({ ...drift, error: messageOf(error) }),
    );
  }
}

function shortened(nodes: NodeDrift[]): NodeDrift[] {
  let left = MOST_SHOWN_IN_ALL;
  return nodes.map((node) => {
    const differences = node.differences.slice(0, left);
    left -= differences.length;
    return { ...node, differences };
  });
}

import { messageOf } from '@/lib/common/message';
import type { NodeUpdate, Stage, Update } from '@/lib/update/stages';
import { LEFT_OUT } from '../nodes-behind';
import type { Site } from '../site';

export const CUT_SHORT = 'A change of its rates was cut short, so it is set again.';

/** Each must outlast a crash before it resolves. */
export interface RateRecords {
  /** These nodes are about to hold less than is recorded. */
  unsettle(nodes: string[]): Promise<void>;
  /** The new rates are the ones to hold. */
  commit(nodes: string[]): Promise<void>;
}

/**
 * Changes rates alone. Every node lowers, the new rates are recorded, and then every node raises. So
 * no device ever holds more than is recorded, and what is recorded keeps to every cap.
 */
export class RateChange {
  /** Whether it has left a node behind. */
  hasStragglers = false;
  private readonly stages = new Map<string, Stage>();
  private readonly interruption: Promise<string>;
  private isInterrupted = false;

  constructor(
    private readonly site: Site,
    private readonly update: Update,
    private readonly records: RateRecords,
  ) {
    // A failover must not wait for a node that the failure has silenced.
    this.interruption = site.nextLinkChange().then(() => {
      this.isInterrupted = true;
      return CUT_SHORT;
    });
  }

  /** Whether the new rates are in force. If not, the old ones are. */
  async run(): Promise<boolean> {
    const { site, records } = this;
    const { nodes } = this.update;
    const down = site.links.downNodes;
    const lowering = nodes.filter(({ states }) => states.old !== states.prepared);
    if (lowering.some(({ node }) => site.behind.has(node) && !down.has(node))) return false;
    for (const { node } of nodes) if (down.has(node)) this.leave(node, LEFT_OUT);
    const names = nodes.map(({ node }) => node);
    // A shaper delays and a meter drops, so a shaper is never left above its meter.
    const shapers = nodes.filter(({ states }) => states.new.host);
    const meters = nodes.filter(({ states }) => !states.new.host);

    if (lowering.length > 0) await records.unsettle(names);
    const isLowered =
      (await this.move(shapers, 'prepared')) && (await this.move(meters, 'prepared'));
    if (isLowered) await records.commit(names);
    for (const wave of [meters, shapers]) await this.move(wave, isLowered ? 'new' : 'old');
    return isLowered;
  }

  /** Whether all that were asked have answered. One that is behind is set when it is back. */
  private async move(nodes: NodeUpdate[], stage: Stage): Promise<boolean> {
    const { site, stages } = this;
    const outcomes = nodes.map(async ({ node, states }) => {
      if (states[stage] === states[stages.get(node) ?? 'old']) return true;
      stages.set(node, stage);
      site.intend(node, states[stage]);
      if (site.behind.has(node)) return true;
      const set = () => site.target.setNode(node, states[stage]).then(() => undefined, messageOf);
      const fault = this.isInterrupted ? CUT_SHORT : await Promise.race([set(), this.interruption]);
      if (fault !== undefined) this.leave(node, fault);
      return fault === undefined;
    });
    return (await Promise.all(outcomes)).every(Boolean);
  }

  private leave(node: string, message: string): void {
    if (this.site.behind.has(node)) return;
    this.site.behind.add([{ node, message }]);
    this.hasStragglers = true;
  }
}

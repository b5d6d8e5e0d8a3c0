import { log } from '@/lib/api/log';
import { FailoverClock } from '@/lib/deploy/failover-clock';
import { downLinksOf, downNodesOf, nameLinks, without } from '@/lib/deploy/failures';
import type { Target } from '@/lib/deploy/target';
import type { Act } from '@/lib/store/audit';
import { type Ownership, OwnershipLost } from '@/lib/store/ownership';
import type { Topology } from '@/lib/topology/model';
import { Loop } from '../loop';

/** In case a target's word of a change is lost. */
const PERIOD_MS = 1000;

/** Knows which links are down, and cuts those that a user asks it to. It runs during updates too. */
export class LinkWatch {
  down: number[] = [];
  readonly clock = new FailoverClock(performance.now());
  private cut: number[] = [];
  private saved: number[] = [];
  private loop: Loop | undefined;

  constructor(
    private readonly owner: Ownership,
    private readonly target: Target,
    private readonly topology: Topology,
    private readonly onChange: () => void,
  ) {}

  get downNodes(): Set<string> {
    return downNodesOf(this.topology, this.down);
  }

  /** From now on the database follows the links. `saved` is what it says of them so far. */
  async start(saved: number[]): Promise<void> {
    if (this.loop) return;
    this.saved = saved;
    await this.step().catch(this.complain);
    this.loop = new Loop(PERIOD_MS, () => this.step(), this.complain);
  }

  wake(): void {
    this.loop?.wake();
  }

  async stop(): Promise<void> {
    await this.loop?.stop();
  }

  async read(): Promise<number[]> {
    const down = downLinksOf(this.topology, await this.target.readDownPorts());
    if (String(down) === String(this.down)) return down;
    this.down = down;
    this.clock.observe(down, performance.now());
    this.onChange();
    return down;
  }

  private async step(): Promise<void> {
    if (this.target.kind !== 'live') await this.applyCuts();
    const down = await this.read();
    const acts = [
      ...this.acts('down', without(down, this.saved)),
      ...this.acts('up', without(this.saved, down)),
    ];
    if (acts.length > 0) await this.owner.saveDownLinks(down, acts);
    this.saved = down;
  }

  private async applyCuts(): Promise<void> {
    const wanted = (await this.owner.readCutLinks()).filter((index) => this.has(index));
    for (const index of without(wanted, this.cut)) {
      await this.setLink(index, 'down');
      this.cut.push(index);
    }
    for (const index of without(this.cut, wanted)) {
      await this.setLink(index, 'up');
      this.cut = without(this.cut, [index]);
    }
  }

  private setLink(index: number, state: 'up' | 'down'): Promise<void> {
    const { a, b } = this.topology.links[index];
    return this.target.setLink(a, b, state);
  }

  private acts(state: 'up' | 'down', indexes: number[]): Act[] {
    const known = indexes.filter((index) => this.has(index));
    if (known.length === 0) return [];
    const text = `${state === 'up' ? 'Up' : 'Down'}: ${nameLinks(this.topology, known)}.`;
    return [{ action: `link.${state}`, text }];
  }

  private has(index: number): boolean {
    return index < this.topology.links.length;
  }

  private readonly complain = (err: unknown): void => {
    if (err instanceof OwnershipLost) return;
    log.warn({ err, networkId: this.owner.networkId }, 'could not follow the links');
  };
}

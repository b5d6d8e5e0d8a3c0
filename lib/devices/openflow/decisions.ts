import { getOrCreate } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import { PacketSpace, type PacketSet } from '@/lib/packets/packet-space';
import type { Match } from '../config';
import { casesOf } from './matches';

/** Packets that go to a statement, through a meter if its sender is capped. -1 is no statement. */
export interface Outcome {
  match: Match;
  statement: number;
  meter?: number;
}

/** Nothing matches: every packet is dropped. */
export const NO_DECISION = 0;

interface Link {
  before: number;
  packets: number;
  statement: number;
  meter: number | undefined;
  metered: boolean;
  forwards: boolean;
}

/** How the packets of a pair of hosts divide among statements. Pairs that divide alike share a number. */
export class Decisions {
  private readonly links: Link[] = [
    { before: -1, packets: -1, statement: -1, meter: undefined, metered: false, forwards: false },
  ];
  private readonly ids = new Map<string, number>();
  private readonly outcomesById = new Map<number, Outcome[]>();
  private readonly casesBySets = new Map<string, ReturnType<typeof casesOf>>();
  private readonly space: PacketSpace;
  private readonly sets: PacketSet[];

  constructor(private readonly plan: Plan) {
    ({ space: this.space, sets: this.sets } = PacketSpace.restore(plan.packets));
  }

  /** The decision that also gives some packets to one more statement. */
  extend(before: number, packets: number, statement: number, meter: number | undefined): number {
    return getOrCreate(this.ids, `${before} ${packets} ${statement} ${meter}`, () => {
      const metered = this.links[before].metered || meter !== undefined;
      const forwards = this.links[before].forwards || !this.plan.statements[statement].drops;
      return this.links.push({ before, packets, statement, meter, metered, forwards }) - 1;
    });
  }

  /** A metered decision belongs to one sender. */
  isMetered(decision: number): boolean {
    return this.links[decision].metered;
  }

  forwardsAny(decision: number): boolean {
    return this.links[decision].forwards;
  }

  /** To be tried in order. The last matches everything. */
  outcomes(decision: number): Outcome[] {
    return getOrCreate(this.outcomesById, decision, () => {
      const chain: Link[] = [];
      for (let id = decision; id !== NO_DECISION; id = this.links[id].before)
        chain.push(this.links[id]);
      const sets = chain.map(({ packets }) => this.sets[packets]);
      const cases = getOrCreate(this.casesBySets, sets.join(), () => casesOf(this.space, sets));
      return cases.map(({ match, set }) => ({
        match,
        statement: chain[set]?.statement ?? -1,
        meter: chain[set]?.meter,
      }));
    });
  }
}

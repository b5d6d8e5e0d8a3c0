import type { StatementLimits } from '@/lib/api/telemetry';
import { groupBy } from '@/lib/common/maps';
import { sum } from '@/lib/common/sum';
import type { Cap } from '@/lib/compiler/plan';
import { withDeclared } from '@/lib/delegation/negotiate/demand';
import { ratesUnder } from '@/lib/delegation/negotiate/rates';
import type { Agenda, Sender, Step } from '@/lib/delegation/negotiate/types';
import type { ComposedStatement, Composition, Owner } from '@/lib/delegation/types';
import type { Lineage } from '@/lib/store/allocations';
import type { StatementRates } from '@/lib/update/retune';
import type { Books } from './books';

/** What is known of a sender from outside the policy. */
export type Sighting = (
  statement: string,
  src: string,
) => Pick<Sender, 'demandBps' | 'isOutOfReach'>;

/** A sender as the policy has it. Its caps are these indexes into its statement's. */
interface Seat extends Pick<Sender, 'src' | 'baseBps' | 'guaranteeBps' | 'isPinned'> {
  indexes: number[];
}

const sumAt = (caps: Cap[], indexes: number[]): number =>
  sum(indexes.map((index) => caps[index].maxBps));

const wholeCap = (caps: Cap[]): number | null =>
  caps.length > 0 ? sum(caps.map(({ maxBps }) => maxBps)) : null;

function seatsOf({ caps, paths }: StatementRates, hosts: string[]): Seat[] {
  const guarantees = groupBy(paths, ({ src }) => src);
  return Array.from(
    groupBy(caps.keys(), (index) => caps[index].src),
    ([src, indexes]) => ({
      src: hosts[src],
      indexes,
      baseBps: sumAt(caps, indexes),
      guaranteeBps: sum((guarantees.get(src) ?? []).map(({ minBps }) => minBps)),
      isPinned: indexes.some((index) => caps[index].dst !== undefined || caps[index].maxBps === 0),
    }),
  );
}

/** What one composition asks of one deployment. */
export class Terms {
  /** The rates with nothing negotiated. */
  readonly base: StatementRates[];
  private readonly seats: Map<string, Seat[]>;
  private readonly owned: Map<Owner, ComposedStatement[]>;

  constructor(
    readonly books: Books,
    readonly composition: Composition,
    readonly lineage: Lineage[],
  ) {
    this.base = ratesUnder(composition, books.asked);
    this.seats = new Map(this.base.map((one) => [one.name, seatsOf(one, books.hosts)]));
    this.owned = groupBy(composition.statements, ({ owner }) => owner);
  }

  /** An owner's name for each of its statements, by the composed name. */
  localNamesOf(owner: Owner): Map<string, string> {
    return new Map(this.owned.get(owner)?.map(({ name, localName }) => [name, localName]));
  }

  /** Of every statement that has a rate. */
  limits(): StatementLimits[] {
    return this.base.map(({ name, caps, paths }) => ({
      name,
      minBps: sum(paths.map(({ minBps }) => minBps)),
      maxBps: wholeCap(caps),
      allowedBps: wholeCap(this.books.installedOf(name).caps),
    }));
  }

  /** By statement, for those that have a cap. */
  sendersUnder(stances: Agenda['stances'], sight: Sighting): Map<string, Sender[]> {
    const declared = new Map(
      Array.from(stances, ([owner, { demands }]) => [owner, groupBy(demands, (d) => d.statement)]),
    );
    const all = new Map<string, Sender[]>();
    for (const { name, owner, localName } of this.composition.statements) {
      const seats = this.seats.get(name);
      if (!seats?.length) continue;
      const { caps } = this.books.installedOf(name);
      const senders = seats.map(({ indexes, ...seat }) => ({
        ...seat,
        ...sight(name, seat.src),
        capBps: sumAt(caps, indexes),
        isDeclared: false,
      }));
      all.set(name, withDeclared(senders, declared.get(owner)?.get(localName) ?? []));
    }
    return all;
  }

  /** The rates of every statement that has any, once a step is installed. */
  ratesAfter({ senders }: Agenda, step: Step): StatementRates[] {
    return this.base.map((rates) => {
      const caps = [...rates.caps];
      const seats = this.seats.get(rates.name)!;
      senders.get(rates.name)?.forEach((sender, at) => {
        const [index] = seats[at].indexes;
        if (!sender.isPinned) caps[index] = { ...caps[index], maxBps: step.caps.get(sender)! };
      });
      return { ...rates, caps };
    });
  }
}

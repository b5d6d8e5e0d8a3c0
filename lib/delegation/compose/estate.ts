import { exactRate } from '@/lib/common/rates';
import { sum } from '@/lib/common/sum';
import { listOf } from '@/lib/common/words';
import { STRANGERS } from '@/lib/compiler/classify/constraints';
import { evenShares } from '@/lib/compiler/localize/even-shares';
import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import { printBody } from '@/lib/policy/print';
import { describeExample } from '@/lib/policy/resolve/describe';
import type { PathExpression, Predicate } from '@/lib/policy/syntax';
import { flatten, poolsOf } from './flatten';
import { refusal, type ReadGrant, type Refusal } from './grants';
import { printTerm, type CappedParts, type Part } from './parts';
import type { Reading } from './reading';
import { allOf, avoiding, isHost } from './rewrite';

/** What one grant takes of a policy. */
export interface Portion {
  name: string;
  packets: PacketSet;
  /** The projection, whose statements are `parts`, in order. */
  text: string;
  parts: Part[];
  guarantees: Map<Part, number>;
  caps: Map<CappedParts, number>;
}

/** A share such as a third is never quite that, so what it should make whole is rounded up. */
const shareOf = (bps: number, share: number): number =>
  Math.min(bps, Math.floor(bps * share * (1 + 1e-14)));

/** One policy's packets and bandwidth, and the portions of them that it has handed over. */
export class Estate {
  readonly parts: Part[];
  readonly pools: CappedParts[];
  readonly poolOf = new Map<Part, CappedParts>();
  private readonly portions: Portion[] = [];
  private given = EMPTY;

  /** `spelled` holds all the packets that may be handed over. */
  constructor(
    readonly reading: Reading,
    spelled: PacketSet,
  ) {
    this.parts = flatten(reading, spelled);
    this.pools = poolsOf(reading, this.parts);
    for (const pool of this.pools) for (const part of pool.parts) this.poolOf.set(part, pool);
  }

  /** The portion that a grant would take. It is not taken until `hand` is called. */
  project(name: string, grant: ReadGrant, matched: PacketSet): Portion | Refusal {
    const { policy, order } = this.reading;
    const { space } = policy;
    const packets = space.intersect(matched, order.everything);
    if (packets === EMPTY) return refusal("this grant matches none of the parent's packets");
    const isTaken = space.intersect(packets, this.given) !== EMPTY;
    for (const sibling of isTaken ? this.portions : []) {
      const both = space.intersect(packets, sibling.packets);
      if (both === EMPTY) continue;
      const example = describeExample(policy, both);
      return refusal(
        `this grant overlaps that of ${printName(sibling.name)}\nfor example, both have ${example}`,
      );
    }
    const parts = this.parts.filter(({ handled }) => space.intersect(handled, packets) !== EMPTY);
    const pools = new Set(parts.flatMap((part) => this.poolOf.get(part) ?? []));
    const guarantees = new Map(parts.map((part) => [part, shareOf(part.minBps, grant.share)]));
    const caps = new Map([...pools].map((pool) => [pool, shareOf(pool.sizeBps, grant.share)]));

    const statements = parts.map((part) => {
      const body = {
        predicate: this.narrowed(part, grant, matched),
        path: this.confined(part, grant),
      };
      return `${printName(part.name)} : ${printBody(body)}`;
    });
    const names = ({ parts: all }: CappedParts): string[] =>
      all.flatMap((part) => (guarantees.has(part) ? part.name : []));
    const terms = [
      ...[...guarantees].flatMap(([{ name }, bps]) =>
        bps > 0 ? printTerm('min', [name], bps) : [],
      ),
      ...Array.from(caps, ([pool, bps]) => printTerm('max', names(pool), bps)),
    ];
    const formula = terms.length > 0 ? `,\n${terms.join('\nand ')}` : '';
    const text = `[ ${statements.join(' ;\n  ')} ]${formula}\n`;
    const portion = { name, packets, text, parts, guarantees, caps };
    return this.excessOf(portion) ?? portion;
  }

  hand(portion: Portion): void {
    this.portions.push(portion);
    this.given = this.reading.policy.space.union(this.given, portion.packets);
  }

  isUntouched({ handled }: Part): boolean {
    return this.reading.policy.space.intersect(handled, this.given) === EMPTY;
  }

  /** The parts that still have packets, each with the rates that are left for it. */
  remainder(): Map<Part, Pick<Part, 'minBps' | 'maxBps'>> {
    const { portions } = this;
    const left = new Map(
      this.parts
        .filter((part) => this.remains(part, this.given))
        .map((part) => [part, { minBps: guaranteeLeft(part, portions), maxBps: part.maxBps }]),
    );
    for (const pool of new Set(portions.flatMap(({ caps }) => [...caps.keys()]))) {
      const own = pool.parts.flatMap((part) => left.get(part) ?? []);
      const caps = evenShares(
        own.map(({ minBps, maxBps }) => ({
          low: minBps,
          high: Infinity,
          weight: Math.max(1, maxBps),
        })),
        [{ terms: own.map((_, index) => [index, 1]), most: capLeft(pool, portions) }],
      )!;
      own.forEach((rates, index) => (rates.maxBps = caps[index]));
    }
    return left;
  }

  private remains({ handled }: Part, given: PacketSet): boolean {
    return !this.reading.policy.space.includes(given, handled);
  }

  private narrowed(part: Part, grant: ReadGrant, matched: PacketSet): Predicate {
    const { space } = this.reading.policy;
    if (space.includes(matched, part.matched)) return part.predicate;
    return space.includes(part.matched, matched)
      ? grant.predicate
      : allOf([part.predicate, grant.predicate]);
  }

  private confined({ path, source, drops }: Part, { allowed }: ReadGrant): PathExpression {
    if (!allowed || drops) return path;
    const { topology, constraints, statements } = this.reading;
    const carriers = constraints.carriers(
      constraints.patterns(statements[source].syntax, STRANGERS)!,
    );
    const keepsHosts = topology.nodes.some((node) => isHost(node) && allowed.has(node.name));
    const barred = topology.nodes.filter(
      (node, index) =>
        !allowed.has(node.name) && (!isHost(node) || (keepsHosts && carriers.includes(index))),
    );
    return avoiding(
      path,
      barred.map(({ name }) => name),
    );
  }

  private excessOf(portion: Portion): Refusal | undefined {
    const portions = [...this.portions, portion];
    const takers = (has: (one: Portion) => boolean): string =>
      listOf(portions.filter(has).map(({ name }) => printName(name)));
    const excess = (who: string, bps: number, leftBps: number, what: string): Refusal =>
      refusal(
        `the shares of ${who} add up to ${exactRate(bps - leftBps)}, but the parent's ${what} is ${exactRate(bps)}\nlower a share`,
      );
    for (const part of portion.parts) {
      const leftBps = guaranteeLeft(part, portions);
      const who = (): string => takers(({ guarantees }) => guarantees.has(part));
      if (leftBps < 0)
        return excess(who(), part.minBps, leftBps, `guarantee for ${printName(part.name)}`);
    }
    const given = this.reading.policy.space.union(this.given, portion.packets);
    for (const pool of portion.caps.keys()) {
      const leftBps = capLeft(pool, portions);
      const what = `cap on ${listOf(pool.parts.map(({ name }) => printName(name)))}`;
      if (leftBps < 0)
        return excess(
          takers(({ caps }) => caps.has(pool)),
          pool.sizeBps,
          leftBps,
          what,
        );
      const kept = pool.parts.filter((part) => this.remains(part, given));
      const keptBps = sum(kept.map((part) => guaranteeLeft(part, portions)));
      if (keptBps <= leftBps) continue;
      return refusal(
        `this share leaves ${exactRate(leftBps)} of the parent's ${what}, and the guarantees that it keeps there need ${exactRate(keptBps)}\nlower the share`,
      );
    }
    return undefined;
  }
}

function guaranteeLeft(part: Part, portions: Portion[]): number {
  return part.minBps - sum(portions.map(({ guarantees }) => guarantees.get(part) ?? 0));
}

function capLeft(pool: CappedParts, portions: Portion[]): number {
  return pool.sizeBps - sum(portions.map(({ caps }) => caps.get(pool) ?? 0));
}

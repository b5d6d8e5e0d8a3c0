import { getOrCreate } from '@/lib/common/maps';
import type { ClassifiedStatement } from '@/lib/compiler/classify';
import { elementsOf, namesItsEnds } from '@/lib/compiler/classify/constraints';
import type { Bound } from '@/lib/compiler/localize/bounds';
import { sumOf } from '@/lib/compiler/localize/even-shares';
import { askedRates } from '@/lib/compiler/localize/local-rates';
import { countClasses } from '@/lib/compiler/plan';
import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import type { Loop, PathExpression } from '@/lib/policy/syntax';
import { hostNodes } from '@/lib/topology/model';
import { claimName, type CappedParts, type Part } from './parts';
import type { Reading } from './reading';
import { allOf, ANY, anyOf, between, DROP, inlined, isAnywhere, sequence } from './rewrite';

/** Of one policy's loops, for each tenant. */
export const MAX_SPELLED_PAIRS = 10_000;

const isRated = ({ min, max }: Loop): boolean => !!(min || max);

/** Whether a statement is a loop whose pairs have rates or paths of their own. */
function isByPair({ syntax }: ClassifiedStatement): boolean {
  if (syntax.kind !== 'loop') return false;
  return (syntax.quantifier === 'foreach' && isRated(syntax)) || namesItsEnds(syntax);
}

/** The pairs of a loop that need a statement each, if these packets are to be taken apart. */
function* pairsToSpell(
  { policy: { space }, order, statements, topology }: Reading,
  index: number,
  packets: PacketSet,
): Generator<[src: number, dsts: number[]]> {
  const statement = statements[index];
  let within = isByPair(statement) ? space.intersect(order.handled[index], packets) : EMPTY;
  if (within === EMPTY) return;
  const loop = statement.syntax as Loop;
  if (loop.quantifier === 'forall' && isRated(loop)) within = order.handled[index];
  yield* space.pairs(within, hostNodes(topology));
}

export function countSpelledPairs(reading: Reading, packets: PacketSet): number {
  let count = 0;
  for (const index of reading.statements.keys())
    for (const [, dsts] of pairsToSpell(reading, index, packets)) count += dsts.length;
  return count;
}

/** Rewrites one loop as statements. */
class LoopParts {
  private readonly layer: 'eth' | 'ip';

  constructor(
    private readonly reading: Reading,
    private readonly whole: Part,
    private readonly loop: Loop,
  ) {
    const { space } = reading.policy;
    this.layer = space.includes(space.having('ip.src'), whole.matched) ? 'ip' : 'eth';
  }

  asStatement(): Part {
    const { loop, reading, layer } = this;
    const [sources, destinations] = [loop.sources, loop.destinations].map((set) =>
      reading.policy.scope.locations(set)!,
    );
    const pairs =
      loop.pairing === 'zip'
        ? anyOf(
            sources.map((src, at) => between(reading.topology, [src], [destinations[at]], layer)),
          )
        : between(reading.topology, sources, destinations, layer);
    return {
      ...this.whole,
      predicate: allOf([pairs, loop.predicate]),
      path: this.pathFor(new Map()),
    };
  }

  /** The pairs of a `forall` share its rates evenly. */
  ofPair(src: number, dst: number, classes: number, taken: Set<string>): Part {
    const { loop, whole, layer } = this;
    const { topology, policy } = this.reading;
    const { space, addressing } = policy;
    const [from, to] = [src, dst].map((node) => topology.nodes[node].name);
    const pair = space.intersect(addressing.hosts('src', [src]), addressing.hosts('dst', [dst]));
    const shares = loop.quantifier === 'forall' ? classes : 1;
    return {
      ...whole,
      name: claimName(`${whole.name}_${from}_${to}`, taken),
      matched: space.intersect(whole.matched, pair),
      handled: space.intersect(whole.handled, pair),
      predicate: allOf([between(topology, [src], [dst], layer), loop.predicate]),
      path: this.pathFor(this.variables(from, to)),
      minBps: Math.floor(whole.minBps / shares),
      maxBps: Math.floor(whole.maxBps / shares),
    };
  }

  /** With variables that hide no node or function. */
  asLoop(handled: PacketSet): Part {
    const { loop, reading } = this;
    const { scope } = reading.policy;
    const taken = new Set(
      reading.topology.nodes.flatMap((node) => [node.name, ...(node.functions ?? [])]),
    );
    const [src, dst] = [loop.src, loop.dst].map((end) => ({
      ...end,
      text: claimName(end.text, taken),
    }));
    const [sources, destinations] = [loop.sources, loop.destinations].map((set) =>
      inlined(set, scope),
    );
    const path = inlined(loop.path, scope, this.variables(src.text, dst.text));
    return { ...this.whole, handled, loop: { ...loop, src, dst, sources, destinations, path } };
  }

  private variables(src: string, dst: string): Map<string, string> {
    return new Map([
      [this.loop.src.text, src],
      [this.loop.dst.text, dst],
    ]);
  }

  private pathFor(variables: Map<string, string>): PathExpression {
    if (this.whole.drops) return DROP;
    const { scope } = this.reading.policy;
    const parts = elementsOf(this.loop).map((part) => inlined(part, scope, variables));
    return parts.length === 1 && isAnywhere(parts[0]) ? parts[0] : sequence([ANY, ...parts, ANY]);
  }
}

/**
 * The policy's statements that handle packets, in order. A loop whose pairs differ stays a loop, but
 * for the pairs that have some of `spelled`.
 */
export function flatten(reading: Reading, spelled: PacketSet): Part[] {
  const { policy, order, statements, allocation } = reading;
  const { space, scope } = policy;
  const taken = new Set(statements.map(({ name }) => name));
  return statements.flatMap((statement, source): Part[] => {
    const { name, syntax, drops, active, blocks } = statement;
    if (!active) return [];
    const { minBps, maxBps } = askedRates(statement, allocation.rates.get(source));
    const [matched, handled] = [order.matched[source], order.handled[source]];
    const { predicate, path } = syntax;
    const rates = { minBps, maxBps: drops ? Infinity : maxBps };
    const whole: Part = { name, source, matched, handled, predicate, path, drops, ...rates };
    if (syntax.kind === 'statement')
      return [{ ...whole, path: drops ? DROP : inlined(path, scope) }];

    const loop = new LoopParts(reading, whole, syntax);
    if (!isByPair(statement)) return [loop.asStatement()];
    const classes = countClasses(blocks);
    const parts = [...pairsToSpell(reading, source, spelled)].flatMap(([src, dsts]) =>
      dsts.map((dst) => loop.ofPair(src, dst, classes, taken)),
    );
    const rest = space.subtract(handled, space.unionAll(parts.map((part) => part.handled)));
    return rest === EMPTY ? parts : [...parts, loop.asLoop(rest)];
  });
}

/**
 * Statements share a pool when one term is all that bounds their caps. Any other keeps the cap that
 * the compiler gives it, so every split of the pools satisfies the formula.
 */
export function poolsOf({ allocation, statements }: Reading, parts: Part[]): CappedParts[] {
  const boundsOn = new Map<number, Bound[]>();
  for (const bound of allocation.groups.flat().filter(({ on }) => on === 'maxBps')) {
    for (const [statement, times] of bound.terms)
      getOrCreate(boundsOn, statement, () => []).push(...(times > 1 ? [bound, bound] : [bound]));
  }
  const isFree = (statement: number): boolean => boundsOn.get(statement)?.length === 1;
  const heldBps = (statement: number): number =>
    isFree(statement) ? 0 : allocation.rates.get(statement)!.maxBps;

  const pools = new Map<unknown, CappedParts>();
  const join = (part: Part, key: unknown, size: () => number): void =>
    void getOrCreate(pools, key, () => ({ parts: [], sizeBps: size() })).parts.push(part);
  for (const part of parts.filter(({ maxBps }) => maxBps < Infinity)) {
    const { syntax } = statements[part.source];
    if (syntax.kind === 'loop' && syntax.quantifier === 'forall') {
      join(part, syntax, () => syntax.max!.bps);
    } else if (isFree(part.source)) {
      const [bound] = boundsOn.get(part.source)!;
      join(part, bound, () => bound.bps - sumOf(bound.terms, heldBps));
    } else if (!part.loop) join(part, part, () => part.maxBps);
  }
  return [...pools.values()];
}

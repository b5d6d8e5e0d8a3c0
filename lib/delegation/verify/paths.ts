import { anyGround, UNNAMED } from '@/lib/automata/any-ground';
import type { Automaton, PathPattern, Visit } from '@/lib/automata/automaton';
import { buildAutomaton, buildNondeterministic, type Nondeterministic } from '@/lib/automata/build';
import { coarsened, pathBeyond } from '@/lib/automata/inclusion';
import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import { namesItsEnds, STRANGERS, type Ends } from '@/lib/compiler/classify/constraints';
import { Network } from '@/lib/compiler/network';
import type { PacketSet } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import type { Loop, Statement } from '@/lib/policy/syntax';
import { networkGround } from './grounds';
import { inParent, type Overlaps } from './overlaps';
import type { Side, Sides } from './sides';

/** Within what a Set can hold, as each step may add to one. */
export const MAX_INCLUSION_STEPS = 15_000_000;

/** A path expression with its names looked up, for one pair of hosts if it names its ends. */
interface Route {
  id: number;
  pattern: PathPattern;
  carriers: Set<number>;
  automaton?: Automaton;
  points?: Nondeterministic;
  surelyWithin?: Map<Route, boolean>;
}

/** Statements that write the same path share one Route. */
class Routes {
  private readonly known = new Map<string, Route | null>();

  constructor(private readonly side: Side) {}

  /** Null after a reported fault. */
  of(syntax: Statement | Loop, ends: Ends = STRANGERS): Route | null {
    const { constraints, policy } = this.side;
    const text = policy.reporter.text.slice(syntax.path.from, syntax.path.to);
    const loop = syntax.kind === 'loop' && [syntax.src.text, syntax.dst.text];
    const key = loop ? JSON.stringify([loop, namesItsEnds(syntax) && ends, text]) : text;
    return getOrCreate(this.known, key, () => {
      const parts = constraints.patterns(syntax, ends);
      if (!parts) return null;
      const carriers = new Set(constraints.carriers(parts));
      return { id: this.known.size, pattern: { kind: 'sequence', parts }, carriers };
    });
  }
}

/** The second rule: each path that the child allows a packet, the parent allows it too. */
export class PathVerifier {
  private readonly inner: Routes;
  private readonly outer: Routes;
  /** By statement, for any pair. They are all there unless a fault has been reported. */
  private readonly general: Record<keyof Sides, Route[]>;
  private readonly network?: Network;
  private readonly found = new Map<string, Visit[] | null>();
  private steps = 0;

  constructor(
    private readonly sides: Sides,
    private readonly overlaps: Overlaps,
  ) {
    [this.inner, this.outer] = [new Routes(sides.child), new Routes(sides.parent)];
    const { topology } = sides.child.policy.scope;
    this.network = topology && new Network(topology);
    const all = (routes: Routes, { policy }: Side) =>
      policy.statements.map(({ syntax }) => routes.of(syntax)!);
    this.general = { child: all(this.inner, sides.child), parent: all(this.outer, sides.parent) };
  }

  verify(): void {
    const { statements, reporter } = this.sides.child.policy;
    const { child, parent } = this.general;
    for (let lower = 0; lower < statements.length && !reporter.isFull('error'); lower++) {
      const uppers = this.overlaps.above[lower];
      const isProved = uppers.length === 1 && child[lower].surelyWithin?.get(parent[uppers[0]]);
      if (!isProved && !this.compare(lower)) return;
    }
  }

  /** False once a limit has been passed. */
  private compare(lower: number): boolean {
    const { statements, reporter } = this.sides.child.policy;
    const refuses = () => this.overlaps.above[lower].some((upper) => this.refuse(lower, upper));
    return reporter.withinLimits(statements[lower].syntax.path, refuses) !== undefined;
  }

  private refuse(lower: number, upper: number): boolean {
    const { parent, child } = this.sides;
    const [own, given] = [child.policy.statements[lower], parent.policy.statements[upper]];
    const [inner, outer] = [this.general.child[lower], this.general.parent[upper]];
    const byPair = !!this.network && (namesItsEnds(own.syntax) || namesItsEnds(given.syntax));
    const isWithin = (): boolean => this.isSurelyWithin(inner, outer, byPair);
    if (getOrCreate((inner.surelyWithin ??= new Map()), outer, isWithin)) return false;

    let packets = this.overlaps.packets(lower, upper);
    const path = this.network
      ? this.walkBeyond(own.syntax, given.syntax, packets, byPair)
      : this.search(inner, outer);
    if (!path) return false;
    if (this.network) packets = this.between(packets, path);
    const allowed = parent.policy.reporter.excerpt(given.syntax.path);
    child.policy.reporter.error(
      own.syntax.path,
      `${own.title} allows a path that ${inParent(given)} does not\n` +
        `for example, ${this.overlaps.describe(packets)} may take ${this.describe(path)}\n` +
        `the parent allows only ${allowed}${this.whyBarred(path, outer)}`,
    );
    return true;
  }

  /** A proof that takes no notice of links, or of locations that the parent does not tell apart. */
  private isSurelyWithin(inner: Route, outer: Route, byPair: boolean): boolean {
    if (![...inner.carriers].every((host) => outer.carriers.has(host))) return false;
    if (JSON.stringify(inner.pattern) === JSON.stringify(outer.pattern)) return true;
    if (byPair) return false;
    const automaton = (outer.automaton ??= buildAutomaton(outer.pattern));
    const coarse = buildNondeterministic(coarsened(inner.pattern, automaton, UNNAMED));
    return !pathBeyond(automaton, coarse, anyGround([automaton, coarse.alphabet]), this.spend);
  }

  private walkBeyond(
    own: Statement | Loop,
    given: Statement | Loop,
    packets: PacketSet,
    byPair: boolean,
  ): Visit[] | null {
    for (const [src, all] of this.overlaps.pairs(packets)) {
      for (const dsts of byPair ? all.map((dst) => [dst]) : [all]) {
        const ends: Ends = [src, dsts[0]];
        const path = this.search(this.inner.of(own, ends)!, this.outer.of(given, ends)!, src, dsts);
        if (path) return path;
      }
    }
    return null;
  }

  private search(inner: Route, outer: Route, src?: number, dsts?: number[]): Visit[] | null {
    return getOrCreate(this.found, `${inner.id} ${outer.id} ${src} ${dsts}`, () => {
      const automaton = (outer.automaton ??= buildAutomaton(outer.pattern));
      const points = (inner.points ??= buildNondeterministic(inner.pattern));
      const carriers = { inner: inner.carriers, outer: outer.carriers };
      const ground = this.network
        ? networkGround(this.network, src!, dsts!, carriers)
        : anyGround([automaton, points.alphabet]);
      return pathBeyond(automaton, points, ground, this.spend) ?? null;
    });
  }

  private readonly spend = (steps: number): void => {
    if ((this.steps += steps) <= MAX_INCLUSION_STEPS) return;
    throw new LimitExceeded(
      `the paths up to here take over ${formatCount(MAX_INCLUSION_STEPS)} steps to compare with the parent's\nwrite them as the parent does, with only what you add`,
    );
  };

  private between(packets: PacketSet, path: Visit[]): PacketSet {
    const { space, addressing } = this.sides.child.policy;
    const from = addressing.hosts('src', [path[0].location]);
    const to = addressing.hosts('dst', [path.at(-1)!.location]);
    return space.intersect(packets, space.intersect(from, to));
  }

  private describe(path: Visit[]): string {
    const { scope } = this.sides.child.policy;
    const stops = path.map(({ location, functions }) => {
      const end = ['the sender', 'the receiver'][STRANGERS.indexOf(location)];
      const name = UNNAMED.includes(location) ? 'some location' : (end ?? scope.nameOf(location));
      return functions.length > 0 ? `${name} (${functions.map(printName).join(', ')})` : name;
    });
    const hasFunctions = path.some(({ functions }) => functions.length > 0);
    return `${stops.join(' → ')}${hasFunctions ? '' : ', with no function applied'}`;
  }

  private whyBarred(path: Visit[], { carriers }: Route): string {
    const works = ({ location, functions }: Visit, at: number): boolean =>
      (functions.length > 0 || (at > 0 && at < path.length - 1)) &&
      !!this.network?.isHost(location) &&
      !carriers.has(location);
    const host = path.find(works)?.location;
    if (host === undefined) return '';
    const name = this.sides.child.policy.scope.nameOf(host);
    return `, which does not let the host ${name} carry traffic or apply a function`;
  }
}

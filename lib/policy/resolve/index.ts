import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import { PacketSpace, type PacketSet } from '@/lib/packets/packet-space';
import type { Topology } from '@/lib/topology/model';
import { MAX_PAYLOAD_TEXTS } from '../limits';
import type { ParsedPolicy } from '../parse';
import type { Reporter } from '../reporter';
import {
  forEachAtom,
  type Loop,
  type Predicate,
  type PredicateAtom,
  type SetExpression,
} from '../syntax';
import { FreeAddressing, HostAddressing, type Addressing, type Side } from './addressing';
import { nameStatements, type NamedStatement } from './naming';
import { Matcher, mirrored } from './packets';
import { Scope } from './scope';

export type { NamedStatement };

/** The packets of predicates, which depend on nothing but the topology and the texts of payload tests. */
export interface PacketMemory {
  space: PacketSpace;
  addressing?: Addressing;
  matched?: WeakMap<Predicate, PacketSet>;
}

/** A policy with its names looked up, on a topology or on trust. */
export class ResolvedPolicy {
  readonly statements: NamedStatement[];
  /** Of the statements that are no loops, by name. */
  readonly indexes = new Map<string, number>();
  readonly scope: Scope;
  readonly space: PacketSpace;
  readonly addressing: Addressing;
  private readonly matcher: Matcher;
  private readonly matched?: PacketMemory['matched'];
  private readonly hostSets = {
    src: new Map<readonly number[], PacketSet>(),
    dst: new Map<readonly number[], PacketSet>(),
  };
  /** By sources and destinations, what the hosts in both would send to themselves. */
  private readonly selves = new Map<readonly number[], Map<readonly number[], PacketSet>>();

  /** With no topology, a name means the same here as in the scope that it is `like`. */
  constructor(
    readonly syntax: ParsedPolicy,
    topology: Topology | undefined,
    readonly reporter: Reporter,
    recall?: (payloads: string[]) => PacketMemory,
    like?: Scope,
  ) {
    this.statements = nameStatements(syntax, this.indexes, reporter);
    this.scope = new Scope(syntax, topology, reporter, like);
    const payloads = payloadTexts(this.statements, reporter);
    const memory = recall?.(payloads);
    this.matched = memory?.matched;
    this.space = memory?.space ?? new PacketSpace(payloads);
    this.addressing =
      memory?.addressing ??
      (topology
        ? new HostAddressing(this.space, topology)
        : new FreeAddressing(this.space, this.scope));
    this.matcher = new Matcher(this.space, this.addressing);
  }

  /**
   * What a statement matches by itself, or the replies to that. Undefined after a reported fault,
   * and where only a topology could tell.
   */
  packets({ syntax }: NamedStatement, replies = false): PacketSet | undefined {
    const { space, addressing } = this;
    const predicate = replies ? mirrored(syntax.predicate) : syntax.predicate;
    if (syntax.kind === 'statement') return this.matching(predicate);
    const packets = this.matcher.packetsOf(predicate);
    const pairs = replies ? this.pairs(syntax, 'dst', 'src') : this.pairs(syntax, 'src', 'dst');
    if (pairs === undefined) return undefined;
    return space.intersect(space.intersect(packets, pairs), addressing.universe);
  }

  private matching(predicate: Predicate): PacketSet {
    const { space, addressing, matched } = this;
    let packets = matched?.get(predicate);
    if (packets === undefined) {
      packets = space.intersect(this.matcher.packetsOf(predicate), addressing.universe);
      matched?.set(predicate, packets);
    }
    return packets;
  }

  private pairs(loop: Loop, from: Side, to: Side): PacketSet | undefined {
    const { space, scope, addressing } = this;
    const sources = this.hostsOf(loop.sources);
    const destinations = this.hostsOf(loop.destinations);
    if (!sources || !destinations) return undefined;
    const pair = (src: number, dst: number): PacketSet =>
      space.intersect(addressing.hosts(from, [src]), addressing.hosts(to, [dst]));
    const isSingle = (location: number): boolean => !scope.predefinedKind(location);

    if (loop.pairing === 'zip') {
      if (!sources.every(isSingle) || !destinations.every(isSingle)) return undefined;
      if (sources.length !== destinations.length) {
        const span = { from: loop.sources.from, to: loop.destinations.to };
        this.reporter.error(
          span,
          `zip needs sets of one size, but these hold ${sources.length} and ${destinations.length} hosts`,
        );
        return undefined;
      }
      return space.unionAll(
        sources.flatMap((src, index) =>
          src === destinations[index] ? [] : [pair(src, destinations[index])],
        ),
      );
    }
    const crossed = space.intersect(this.hostSet(from, sources), this.hostSet(to, destinations));
    // On a topology, the universe already leaves out a host's traffic to itself.
    if (scope.topology) return crossed;
    const byDestinations = getOrCreate(this.selves, sources, () => new Map());
    const selves = getOrCreate(byDestinations, destinations, () => {
      const shared = new Set(destinations.filter(isSingle));
      return space.unionAll(sources.filter((src) => shared.has(src)).map((src) => pair(src, src)));
    });
    return space.subtract(crossed, selves);
  }

  private hostSet(side: Side, locations: readonly number[]): PacketSet {
    const known = this.hostSets[side];
    if (!known.has(locations)) known.set(locations, this.addressing.hosts(side, locations));
    return known.get(locations)!;
  }

  private hostsOf(expression: SetExpression): readonly number[] | undefined {
    const { scope } = this;
    const locations = scope.locations(expression);
    const kindOf = (location: number): string =>
      scope.topology?.nodes[location].kind ?? scope.predefinedKind(location) ?? 'host';
    const other = locations?.find((location) => kindOf(location) !== 'host');
    if (other === undefined) return locations;
    const what = scope.topology
      ? `${scope.nameOf(other)} is a ${kindOf(other)}`
      : `${scope.nameOf(other)} holds none`;
    this.reporter.error(expression, `a loop pairs up hosts, and ${what}${this.hostsBeside(other)}`);
    return undefined;
  }

  private hostsBeside(location: number): string {
    const { nodes = [], links = [] } = this.scope.topology ?? {};
    const own = nodes[location]?.name;
    const beside = new Set(links.flatMap(({ a, b }) => (a === own ? b : b === own ? a : [])));
    const host = nodes.findIndex(({ name, kind }) => kind === 'host' && beside.has(name));
    return host < 0 ? '' : `\n${this.scope.nameOf(host)} is a host that is linked to it`;
  }
}

function payloadTexts(statements: NamedStatement[], reporter: Reporter): string[] {
  const texts = new Set<string>();
  const note = (atom: PredicateAtom): unknown => atom.kind === 'payload' && texts.add(atom.text);
  for (const { syntax, span } of statements) {
    forEachAtom(syntax.predicate, note);
    if (texts.size > MAX_PAYLOAD_TEXTS) {
      reporter.error(
        span,
        `a policy can look for at most ${formatCount(MAX_PAYLOAD_TEXTS)} different texts in payloads`,
      );
      return [];
    }
  }
  return [...texts];
}

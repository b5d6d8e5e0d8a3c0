import { getOrCreate, groupBy } from '@/lib/common/maps';
import { countClasses, type HostNumber, type Step } from '@/lib/compiler/plan';
import { ARRIVED } from '@/lib/compiler/product-graph';
import type { Router } from '@/lib/compiler/router';
import { IN_PORT, VLAN_PRESENT, type Match } from '../config';
import type { Fabric, Wire } from './fabric';
import { deliver, launch, ruleOf, send, type Effect } from './forwarding';
import { MacTable } from './mac-prefixes';
import { metadataOf, TABLE, TAGS } from './tables';

/** Stands for the wire from a host's bridge to its own stack. */
const TO_STACK = -1;

/** What a tag means on one bridge: a statement at a vertex of its product graph, whatever the receiver. */
class Place {
  readonly table = new MacTable();
  /** What `table` holds an index of. With no `next`, the bridge delivers. */
  readonly moves: { wire: Wire; next: Place | undefined; dst: HostNumber }[] = [];
  /** By arrival port, the twins for packets that leave by that port again. */
  turns?: Map<number, Place>;
  lastDst = -1;
  tag = 0;

  constructor(
    readonly node: number,
    /** -1 at a receiver that the graph leaves out, and at a sender that it does, -2. */
    readonly vertex: number,
    /** The port that packets come in by and leave by, if this is a twin for those. */
    readonly turnPort?: number,
  ) {}

  moveIndex(wire: Wire, next: Place | undefined, dst: HostNumber): number {
    const { moves } = this;
    for (let at = moves.length - 1; at >= 0; at--)
      if (moves[at].wire === wire && moves[at].next === next) return at;
    return moves.push({ wire, next, dst }) - 1;
  }
}

const [AT_RECEIVER, AT_SENDER] = [-1, -2];

/** All the sink trees of one statement, laid over each other. Only the branches that its senders take are there. */
class Forest {
  readonly places: Place[] = [];
  private readonly byVertex: (Place | undefined)[] = [];
  private readonly atHosts = new Map<number, Place>();
  /** Of the receiver being followed. */
  private tree: Step[] = [];
  private lastArc = -1;

  constructor(
    private readonly fabric: Fabric,
    private readonly router: Router,
    private readonly constraint: number,
  ) {}

  /** Where a sender's packets are on its first bridge. */
  entry(src: HostNumber): Place {
    const { node, bridge } = this.fabric.endpoints[src];
    const { vertex, arc } = this.router.entry(node);
    if (arc >= 0 && bridge === node) return this.atHost(node, AT_SENDER);
    if (arc >= 0 || bridge === node) return this.at(bridge, vertex);
    return this.at(bridge, this.router.graph.follow(vertex, this.fabric.network.uplink[node]));
  }

  /** Receivers must come in the order of their MAC addresses. */
  follow(dst: HostNumber, entries: Place[]): void {
    const { node, mac } = this.fabric.endpoints[dst];
    this.tree = this.router.treeTo(node);
    this.lastArc = this.router.goal(node).lastArc;
    for (const entry of entries) {
      for (let place: Place | undefined = entry; place && place.lastDst !== dst;) {
        place.lastDst = dst;
        const wire = this.wireFrom(place);
        const next: Place | undefined = this.across(place, wire);
        place.table.add(mac, place.moveIndex(wire, next, dst));
        place = next;
      }
    }
  }

  private wireFrom({ node, vertex }: Place): Wire {
    if (vertex === AT_RECEIVER) return TO_STACK;
    if (vertex === AT_SENDER) return this.fabric.network.uplink[node];
    const step = this.tree[vertex];
    if (step !== ARRIVED) return this.fabric.wireOf(step, node, this.constraint);
    return this.lastArc < 0 ? TO_STACK : this.lastArc;
  }

  private across({ node, vertex }: Place, wire: Wire): Place | undefined {
    const { fabric, router } = this;
    if (wire === TO_STACK) return undefined;
    const head = fabric.isArc(wire) ? fabric.network.head[wire] : node;
    if (fabric.plainHosts[head]) return undefined;
    if (!router.graph.canCarry(head)) return this.atHost(head, AT_RECEIVER);
    const place = this.at(
      head,
      vertex === AT_SENDER
        ? router.entry(node).vertex
        : router.graph.follow(vertex, this.tree[vertex]),
    );
    const [inPort, onward] = [fabric.inPort(wire), this.wireFrom(place)];
    if (onward === TO_STACK || fabric.outPort(onward) !== inPort) return place;
    return getOrCreate((place.turns ??= new Map()), inPort, () =>
      this.add(head, place.vertex, inPort),
    );
  }

  private at(node: number, vertex: number): Place {
    return (this.byVertex[vertex] ??= this.add(node, vertex));
  }

  private atHost(node: number, end: number): Place {
    return getOrCreate(this.atHosts, 2 * node + end, () => this.add(node, end));
  }

  private add(node: number, vertex: number, turnPort?: number): Place {
    const place = new Place(node, vertex, turnPort);
    this.places.push(place);
    return place;
  }
}

/** Gives each place that packets reach a tag, unless some bridge has too few left. */
function takeTags({ treeTags }: Fabric, places: Place[]): boolean {
  for (const place of places) place.tag = TAGS.tree.first + treeTags[place.node]++;
  if (places.every(({ node }) => treeTags[node] <= TAGS.tree.perVersion)) return true;
  for (const { node } of places) treeTags[node]--;
  return false;
}

function addRouteRules(fabric: Fabric, place: Place, statement: number): void {
  const { turnPort } = place;
  const effects = place.moves.map(({ wire, next, dst }): Effect => {
    if (!next) return deliver('tagged', fabric.endpoints[dst], statement);
    fabric.admit(next.node, wire);
    return send('tagged', turnPort === undefined ? fabric.outPort(wire) : IN_PORT, next.tag);
  });
  const { rules } = fabric.bridge(place.node);
  const tag = VLAN_PRESENT + place.tag;
  place.table.nested((mac, length, move) => {
    const match: Match = { vlan_vid: tag, eth_dst: mac };
    if (turnPort !== undefined) match.in_port = turnPort;
    rules.push(ruleOf(TABLE.route, length, match, effects[move]));
  });
}

/** The rules that take a statement's packets from the classify table into its trees. */
function addLaunches(fabric: Fabric, entries: Map<HostNumber, Place>, statement: number): void {
  const { endpoints } = fabric;
  const { caps } = fabric.plan.statements[statement];
  const metadata = metadataOf(statement);
  if (caps[0]?.dst !== undefined) {
    for (const { src, dst, maxBps } of caps) {
      const { bridge, port } = endpoints[src];
      const match = { in_port: port, metadata, eth_dst: endpoints[dst!].mac };
      const meter = fabric.addMeter(bridge, maxBps);
      const rule = ruleOf(TABLE.ingress, 1, match, launch(entries.get(src)!.tag), meter);
      fabric.bridge(bridge).rules.push(rule);
    }
    return;
  }
  for (const [node, senders] of groupBy(entries.keys(), (src) => endpoints[src].bridge)) {
    const place = entries.get(senders[0])!;
    const isShared = senders.every((src) => entries.get(src) === place);
    (fabric.launches[node] ??= new Map()).set(statement, {
      actions: isShared ? launch(place.tag).actions : undefined,
      deliversAtOnce: (host) =>
        isShared && place.moves.some(({ next, dst }) => !next && dst === host),
    });
    for (const src of isShared ? [] : senders) {
      const match = { in_port: endpoints[src].port, metadata };
      fabric
        .bridge(node)
        .rules.push(ruleOf(TABLE.ingress, 1, match, launch(entries.get(src)!.tag)));
    }
  }
}

/**
 * The rules of a best-effort statement, where receivers that go the same way share a rule. Adds none,
 * and says so, for a statement that is better served class by class, or that tags have run out for.
 */
export function addTreeRules(fabric: Fabric, statement: number): boolean {
  const { blocks, paths } = fabric.plan.statements[statement];
  if (paths.length > 0 || countClasses(blocks) < 2) return false;
  const { constraint } = blocks[0];
  if (blocks.some((block) => block.constraint !== constraint)) return false;

  const forest = new Forest(fabric, fabric.routers.of(constraint), constraint);
  const entries = new Map<HostNumber, Place>();
  const entriesByRank: Place[][] = [];
  for (const { src, firstDst, lastDst } of blocks) {
    if (!entries.has(src)) entries.set(src, forest.entry(src));
    const entry = entries.get(src)!;
    for (let dst = firstDst; dst <= lastDst; dst++) {
      const known = (entriesByRank[fabric.macRank[dst]] ??= []);
      if (known[known.length - 1] !== entry) known.push(entry);
    }
  }
  entriesByRank.forEach((places, rank) => forest.follow(fabric.byMac[rank], places));

  const places = forest.places.filter(({ moves }) => moves.length > 0);
  if (!takeTags(fabric, places)) return false;
  for (const place of places) addRouteRules(fabric, place, statement);
  addLaunches(fabric, entries, statement);
  return true;
}

import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import type { Cap, GuaranteedPath, HostNumber } from '@/lib/compiler/plan';
import { routesOf } from '@/lib/compiler/routes';
import { printName } from '@/lib/policy/names';
import { VLAN_PRESENT } from '../config';
import type { Fabric, Wire } from './fabric';
import { deliver, launch, portFrom, ruleOf, send, type Effect, type Stage } from './forwarding';
import { metadataOf, TABLE, TAGS } from './tables';

/** Above the rules of trees, whose priorities are the lengths of MAC prefixes. */
const PATH_PRIORITY = 100;

/** The rest of a path from some bridge on. With no tag, that bridge delivers. */
interface Tail {
  port: number;
  tag: number | undefined;
  queue: number | undefined;
  /** By wire, the tails that lead to this one. Paths that end alike share them, and their rules. */
  longer: Map<Wire, Tail> | undefined;
}

function newTag(fabric: Fabric, node: number, wire: Wire, dst: HostNumber): number {
  const { network, endpoints } = fabric;
  const taken = (fabric.pathTags[wire] ??= new Uint16Array(endpoints.length))[dst]++;
  if (taken < TAGS.path.perVersion) return TAGS.path.first + taken;
  const [to, at] = [endpoints[dst].node, node].map((one) => printName(network.name(one)));
  throw new LimitExceeded(
    `more than ${formatCount(TAGS.path.perVersion)} paths to ${to} enter ${at} by one link, and each needs a VLAN tag there\njoin statements that take the same paths, or guarantee fewer pairs`,
  );
}

/**
 * Adds the rules and queues of statements, class by class. A path's tag belongs to one link and one
 * receiver, so only the paths to the same host compete for tags.
 */
export class PathRules {
  /** Of the statement and the class being added. */
  private statement = -1;
  private path!: GuaranteedPath;
  /** For a statement with several classes: by receiver, and apart for those that take no queues. */
  private ends?: Map<number, Tail>;
  /** The wires between the path's first bridge and its last, and the node that each leads to. */
  private readonly wires: Wire[] = [];
  private readonly nodes: number[] = [];

  constructor(private readonly fabric: Fabric) {}

  add(statement: number): void {
    const planned = this.fabric.plan.statements[statement];
    this.statement = statement;
    this.ends = planned.paths.length === 1 ? undefined : new Map();
    // Caps by pair come in the order of the classes.
    let classes = 0;
    for (this.path of routesOf(planned, this.fabric.routers))
      this.addClass(planned.caps[classes++]);
  }

  private addClass(cap: Cap | undefined): void {
    const { fabric, path } = this;
    const from = fabric.endpoints[path.src];
    const hops = this.findHops();
    let tail = this.end();
    for (let hop = hops - 1; hop >= 0; hop--)
      tail = this.extend(tail, this.nodes[hop], this.wires[hop]);

    const meter = cap?.dst === undefined ? undefined : fabric.addMeter(from.bridge, cap.maxBps);
    // A rule counts before its meter drops, so a metered rule leaves delivery to another.
    const effect =
      meter !== undefined && hops === 0
        ? launch(this.tagFor(tail, from.bridge, fabric.network.uplink[from.node]))
        : this.effectOf(tail, 'entering', from.port);
    const { mac } = fabric.endpoints[path.dst];
    const match = { in_port: from.port, metadata: metadataOf(this.statement), eth_dst: mac };
    fabric.bridge(from.bridge).rules.push(ruleOf(TABLE.ingress, 1, match, effect, meter));
  }

  /** Fills `wires` and `nodes`, and says how far. */
  private findHops(): number {
    const { fabric, path } = this;
    const { network, plainHosts } = fabric;
    let hops = 0;
    let node = network.hosts[path.src];
    for (let at = 0; at < path.steps.length; at++) {
      const step = path.steps[at];
      const next = step >= 0 ? network.head[step] : node;
      if (!plainHosts[node] && !plainHosts[next]) {
        this.wires[hops] = fabric.wireOf(step, node, path.constraint);
        this.nodes[hops++] = next;
      }
      node = next;
    }
    return hops;
  }

  private end(): Tail {
    const { dst, minBps } = this.path;
    const key = 2 * dst + Number(minBps > 0);
    const { bridge, node, port } = this.fabric.endpoints[dst];
    const queue = bridge === node ? undefined : this.queueOn(this.fabric.network.uplink[node] ^ 1);
    const tail = this.ends?.get(key) ?? { port, tag: undefined, queue, longer: undefined };
    this.ends?.set(key, tail);
    return tail;
  }

  /** The tail that takes a wire to `node`, and goes on from there as `tail` does. */
  private extend(tail: Tail, node: number, wire: Wire): Tail {
    const queue = this.queueOn(wire);
    const known = tail.longer?.get(wire);
    if (known) return known;
    this.fabric.admit(node, wire);
    const tag = this.tagFor(tail, node, wire);
    const longer = { port: this.fabric.outPort(wire), tag, queue, longer: undefined };
    if (this.ends) (tail.longer ??= new Map()).set(wire, longer);
    return longer;
  }

  private queueOn(wire: Wire): number | undefined {
    const { fabric, statement } = this;
    const { minBps } = this.path;
    return minBps > 0 && fabric.isArc(wire) ? fabric.reserve(wire, statement, minBps) : undefined;
  }

  private tagFor(tail: Tail, node: number, wire: Wire): number {
    const { fabric } = this;
    const { dst } = this.path;
    const tag = newTag(fabric, node, wire, dst);
    const inPort = fabric.inPort(wire);
    const { mac } = fabric.endpoints[dst];
    const match = { in_port: inPort, vlan_vid: VLAN_PRESENT + tag, eth_dst: mac };
    const effect = this.effectOf(tail, 'tagged', inPort);
    fabric.bridge(node).rules.push(ruleOf(TABLE.route, PATH_PRIORITY, match, effect));
    return tag;
  }

  private effectOf({ port, tag, queue }: Tail, stage: Stage, inPort: number): Effect {
    return tag === undefined
      ? deliver(stage, this.fabric.endpoints[this.path.dst], this.statement, queue)
      : send(stage, portFrom(inPort, port), tag, queue);
  }
}

import { getOrCreate } from '@/lib/common/maps';
import type { FlowRule } from '@/lib/devices/config';
import { TAGS } from '@/lib/devices/openflow/tables';
import { nextTag, outPortOf, ownTag } from '../rules';
import type { Version } from '../version';

/** One tag on one bridge, and the rules that match it. */
export interface Label {
  /** The tags that it must differ from: those of its bridge for a tree, and of its link and receiver for a path. */
  scope: string;
  bridge: number;
  tag: number;
  rules: FlowRule[];
}

export const isTreeTag = (tag: number): boolean => tag >= TAGS.tree.first;

/** The labels of a version, and which leads to which. */
export class Labels {
  readonly byScope = new Map<string, Map<number, Label>>();
  /** By bridge and port, where a packet that is sent there comes in. */
  private readonly wires: Map<number, [bridge: number, port: number]>[];

  constructor(readonly version: Version) {
    const { bridges, functions } = version.configs;
    const indexes = new Map(bridges.map(({ node }, index) => [node, index]));
    this.wires = bridges.map(() => new Map());
    const join = (from: string, fromPort: number, to: string, toPort: number): void => {
      if (indexes.has(from) && indexes.has(to))
        this.wires[indexes.get(from)!].set(fromPort, [indexes.get(to)!, toPort]);
    };
    for (const { a, aPort, b, bPort } of version.topology.links) {
      join(a, aPort, b, bPort);
      join(b, bPort, a, aPort);
    }
    for (const { node, port, returnPort } of functions) join(node, port, node, returnPort);

    bridges.forEach(({ rules }, bridge) => {
      for (const rule of rules) {
        const tag = ownTag(rule);
        if (tag === undefined) continue;
        const scope = this.scopeOf(bridge, rule.match.in_port, rule, tag);
        const labels = getOrCreate(this.byScope, scope, () => new Map());
        getOrCreate(labels, tag, () => ({ scope, bridge, tag, rules: [] })).rules.push(rule);
      }
    });
  }

  own(bridge: number, rule: FlowRule): Label | undefined {
    return this.find(bridge, rule.match.in_port, rule, ownTag(rule));
  }

  /** The label that a rule hands its packets to. */
  next(bridge: number, rule: FlowRule): Label | undefined {
    const tag = nextTag(rule);
    if (tag === undefined) return undefined;
    const port = outPortOf(rule);
    const [at, inPort] =
      port === undefined ? [bridge, rule.match.in_port] : this.wires[bridge].get(port)!;
    return this.find(at, inPort, rule, tag);
  }

  private find(
    bridge: number,
    inPort: number | undefined,
    rule: FlowRule,
    tag?: number,
  ): Label | undefined {
    if (tag === undefined) return undefined;
    return this.byScope.get(this.scopeOf(bridge, inPort, rule, tag))?.get(tag);
  }

  private scopeOf(bridge: number, inPort: number | undefined, rule: FlowRule, tag: number): string {
    const { node } = this.version.configs.bridges[bridge];
    return isTreeTag(tag) ? `tree ${node}` : `${inPort} ${rule.match.eth_dst} ${node}`;
  }
}

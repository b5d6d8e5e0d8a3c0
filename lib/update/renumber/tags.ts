import { getOrCreate } from '@/lib/common/maps';
import type { DeviceConfigs, FlowRule } from '@/lib/devices/config';
import { TAGS } from '@/lib/devices/openflow/tables';
import { renderRule } from '@/lib/devices/render/openflow';
import { isInner, nextTag, statementOf, withTags } from '../rules';
import type { Version } from '../version';
import { isTreeTag, Labels, type Label } from './labels';

/** The labels of one statement's trees, and a text that two forests share exactly when they do the same. */
interface Forest {
  labels: Label[];
  shape: string;
}

function forestsOf(labels: Labels): Map<number, Forest> {
  const roots = new Map<number, Set<Label>>();
  labels.version.configs.bridges.forEach(({ rules }, bridge) => {
    for (const rule of rules) {
      const root = isInner(rule) ? undefined : labels.next(bridge, rule);
      if (root && isTreeTag(root.tag))
        getOrCreate(roots, statementOf(rule), () => new Set()).add(root);
    }
  });
  const forests = new Map<number, Forest>();
  for (const [statement, entries] of roots) {
    const places = new Map([...entries].map((label, place) => [label, place]));
    const lines: string[] = [];
    // A map's iterator also visits what is added on the way.
    for (const [label, place] of places) {
      lines.push(JSON.stringify(label.scope));
      for (const rule of label.rules) {
        const next = labels.next(label.bridge, rule);
        const onward = next && getOrCreate(places, next, () => places.size);
        lines.push(renderRule(withTags(rule, place, onward)));
      }
    }
    forests.set(statement, { labels: [...places.keys()], shape: lines.join('\n') });
  }
  return forests;
}

/**
 * A label keeps the tag of a running one that does the same with a packet all the way to its host.
 * Any other gets a tag that the running version does not use. So a packet's first tag decides which
 * version it meets, at every hop.
 */
class Retagger {
  private readonly tags = new Map<Label, number>();
  /** By scope: the last tag that was handed out, and the running paths' tags by what they do. */
  private readonly lastFresh = new Map<string, number>();
  private readonly running = new Map<string, Map<string, number>>();

  constructor(
    private readonly old: Labels,
    private readonly fresh: Labels,
  ) {
    // Trees lead round in circles, for one receiver or another, so a forest is kept whole or not at all.
    const oldForests = forestsOf(old);
    for (const [statement, { labels, shape }] of forestsOf(fresh)) {
      const twin = oldForests.get(statement);
      labels.forEach((label, place) =>
        this.tags.set(label, twin?.shape === shape ? twin.labels[place].tag : this.freshTag(label)),
      );
    }
  }

  /** Nothing for a rule of a tree that no packet enters, as under a cap of 0. */
  retag(bridge: number, rule: FlowRule): FlowRule[] {
    const own = this.fresh.own(bridge, rule);
    if (own && isTreeTag(own.tag) && !this.tags.has(own)) return [];
    const next = this.fresh.next(bridge, rule);
    return [withTags(rule, own && this.tagOf(own), next && this.tagOf(next))];
  }

  private tagOf(label: Label): number {
    // A path can be thousands of hops long, so this goes back from its end without recursion.
    const path: Label[] = [];
    let at: Label | undefined = label;
    for (; at && !this.tags.has(at); at = this.fresh.next(at.bridge, at.rules[0])) path.push(at);
    let onward = at && this.tags.get(at);
    for (const hop of path.reverse()) {
      onward = this.runningTag(hop, onward) ?? this.freshTag(hop);
      this.tags.set(hop, onward);
    }
    return this.tags.get(label)!;
  }

  private runningTag({ scope, rules }: Label, onward: number | undefined): number | undefined {
    const labels = this.old.byScope.get(scope);
    if (!labels) return undefined;
    const byEffect = getOrCreate(this.running, scope, () => {
      const effectOf = ({ rules: [rule] }: Label): string =>
        renderRule(withTags(rule, 0, nextTag(rule)));
      return new Map([...labels.values()].map((label) => [effectOf(label), label.tag]));
    });
    return byEffect.get(renderRule(withTags(rules[0], 0, onward)));
  }

  private freshTag({ scope, tag: given }: Label): number {
    const { first } = isTreeTag(given) ? TAGS.tree : TAGS.path;
    let tag = (this.lastFresh.get(scope) ?? first - 1) + 1;
    while (this.old.byScope.get(scope)?.has(tag)) tag++;
    this.lastFresh.set(scope, tag);
    return tag;
  }
}

/** All else that rules name must have its final number by now. */
export function renumberTags(running: Version, next: Version): DeviceConfigs {
  const retagger = new Retagger(new Labels(running), new Labels(next));
  const bridges = next.configs.bridges.map((bridge, index) => ({
    ...bridge,
    rules: bridge.rules.flatMap((rule) => retagger.retag(index, rule)),
  }));
  return { ...next.configs, bridges };
}

import type { NetworkSummary } from '@/lib/api/types';
import { formatRate, parseRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import type { NodeKind, Topology } from '@/lib/topology/model';

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatPercent(fraction: number): string {
  return `${Number((fraction * 100).toPrecision(3))} %`;
}

/** A rate that was measured. One that is not known is a dash, never 0. */
export function formatMeasured(bps: number | null | undefined): string {
  return bps == null ? '–' : formatRate(Math.round(bps), 3);
}

/** It needs a unit: a bare number would be bit/s, which nobody means. */
export function parseTypedRate(text: string): number | undefined {
  return /[a-z]/i.test(text) ? parseRate(text) : undefined;
}

export function countsOf({ nodes, links }: Topology): NetworkSummary['counts'] {
  const count = (kind: NodeKind): number => nodes.filter((node) => node.kind === kind).length;
  return {
    switches: count('switch'),
    hosts: count('host'),
    middleboxes: count('middlebox'),
    links: links.length,
  };
}

export function formatCounts(counts: NetworkSummary['counts']): string {
  return [
    plural(counts.switches, 'switch', 'switches'),
    plural(counts.hosts, 'host'),
    ...(counts.middleboxes > 0 ? [plural(counts.middleboxes, 'middlebox', 'middleboxes')] : []),
    plural(counts.links, 'link'),
  ].join(' · ');
}

import type {
  AllocationSample,
  Figures,
  MemberAllocation,
  NodeAllocation,
} from '@/lib/api/allocations';
import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import type { Owner } from '@/lib/delegation/types';
import { PEER_LINES, type Threshold } from '@/components/workbench/live/plot';
import type { ChartSpec, Series } from '@/components/workbench/live/rate-chart';
import { select } from '@/components/workbench/use-selection';
import { SCHEMES } from '../words';

type Spec = ChartSpec<AllocationSample>;
type Finder = (sample: AllocationSample) => Figures | undefined;

export function nodeIn(
  sample: AllocationSample | undefined,
  id: Owner,
): NodeAllocation | undefined {
  return sample?.nodes.find(({ delegationId }) => delegationId === id);
}

function keyOf(member: MemberAllocation): string {
  return member.kind === 'sender'
    ? JSON.stringify([member.statement, member.src])
    : member.delegationId;
}

/** In an order that does not change with their rates: tenants, then senders. */
function membersOf({ members }: NodeAllocation): MemberAllocation[] {
  const senders = members.filter(({ kind }) => kind === 'sender');
  senders.sort((a, b) => keyOf(a).localeCompare(keyOf(b), 'en', { numeric: true }));
  return [...members.filter(({ kind }) => kind === 'delegation'), ...senders];
}

function finderOf({ delegationId }: NodeAllocation, member: MemberAllocation): Finder {
  const key = keyOf(member);
  return (sample) => nodeIn(sample, delegationId)?.members.find((each) => keyOf(each) === key);
}

function usedAndAllocated(find: Finder): Series<AllocationSample>[] {
  return [
    { label: 'Used', line: 'main', read: (sample) => find(sample)?.usedBps },
    { label: 'Allocated', line: 'limit', read: (sample) => find(sample)?.allocatedBps },
  ];
}

function capOf(node: NodeAllocation | undefined): Threshold[] {
  if (!node || node.shareBps === null) return [];
  return [
    { label: node.delegationId === null ? 'cap' : 'cap from the parent', bps: node.shareBps },
  ];
}

/** Says why an allocation lies above the cap's line. */
function borrowing(node: NodeAllocation | undefined): string {
  const overBps = (node?.allocatedBps ?? 0) - (node?.shareBps ?? Infinity);
  return overBps > 0 ? ` · borrowing ${formatRate(overBps, 3)}` : '';
}

export function totalChart(node: NodeAllocation): Spec {
  return {
    key: 'total',
    title: 'All together',
    note: SCHEMES[node.scheme].name + borrowing(node),
    series: usedAndAllocated((sample) => nodeIn(sample, node.delegationId)),
    thresholds: capOf(node),
  };
}

/** The paper's figure: what each one sends, on one chart. Of many, those that sent most. */
export function peersChart(node: NodeAllocation, samples: AllocationSample[]): Spec {
  const sent = new Map<string, number>();
  for (const member of samples.flatMap((each) => nodeIn(each, node.delegationId)?.members ?? [])) {
    sent.set(keyOf(member), (sent.get(keyOf(member)) ?? 0) + (member.usedBps ?? 0));
  }
  const members = membersOf(node);
  const sentBy = (member: MemberAllocation): number => sent.get(keyOf(member)) ?? 0;
  const busiest = members.toSorted((a, b) => sentBy(b) - sentBy(a)).slice(0, PEER_LINES.length);
  const shown = members.filter((member) => busiest.includes(member));
  const count = members.length + node.unlisted;
  const labelOf = (member: MemberAllocation): string => {
    if (member.kind === 'delegation') return member.name;
    const isAlone = shown.every(
      (each) => each === member || (each.kind === 'sender' ? each.src : each.name) !== member.src,
    );
    return isAlone ? member.src : `${member.statement}, ${member.src}`;
  };
  return {
    key: 'peers',
    title: 'Use by each',
    note: count > shown.length ? `the busiest ${shown.length} of ${formatCount(count)}` : '',
    series: shown.map((member, index) => {
      const find = finderOf(node, member);
      return {
        label: labelOf(member),
        line: PEER_LINES[index],
        read: (sample) => find(sample)?.usedBps,
      };
    }),
    thresholds: capOf(node),
  };
}

/** One for each tenant and each sender. They share a scale. */
export function memberCharts(node: NodeAllocation, samples: AllocationSample[]): Spec[] {
  const reachBps = samples
    .flatMap((each) => nodeIn(each, node.delegationId)?.members ?? [])
    .reduce((most, { allocatedBps }) => Math.max(most, allocatedBps ?? 0), 0);
  return membersOf(node).map((member) => {
    const shared = {
      key: keyOf(member),
      reachBps,
      series: usedAndAllocated(finderOf(node, member)),
    };
    if (member.kind === 'delegation') {
      const child = nodeIn(samples.at(-1), member.delegationId);
      return {
        ...shared,
        title: member.name,
        note: `tenant${borrowing(child)}`,
        thresholds: capOf(child),
        onSelect: () => select({ tenant: member.delegationId }),
      };
    }
    const demandBps = member.declared ? member.demandBps : null;
    return {
      ...shared,
      title: member.src,
      note: `sending under ${member.statement}`,
      thresholds: demandBps ? [{ label: 'demand', bps: demandBps, ceiling: true }] : [],
    };
  });
}

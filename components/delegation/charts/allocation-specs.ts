import type {
  AllocationSample,
  Figures,
  MemberAllocation,
  NodeAllocation,
} from '@/lib/api/allocations';
import type { DelegationSummary } from '@/lib/api/delegations';
import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import type { Owner } from '@/lib/delegation/types';
import { PEER_LINES, type Threshold } from '@/components/workbench/live/plot';
import type { ChartSpec, Series } from '@/components/workbench/live/chart-spec';
import { select } from '@/components/workbench/use-selection';
import { SCHEMES } from '../words';

type Spec = ChartSpec<AllocationSample>;
export type Tenant = Pick<DelegationSummary, 'id' | 'name' | 'guaranteeBps'>;
type Finder = (sample: AllocationSample) => Figures | undefined;

export function nodeIn(
  sample: AllocationSample | undefined,
  id: Owner,
): NodeAllocation | undefined {
  return sample?.nodes.find(({ delegationId }) => delegationId === id);
}

function keyOf(member: MemberAllocation): string {
  return member.kind === 'sender' ? `${member.statement} ${member.src}` : member.delegationId;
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

/** A tenant's share is no cap: what it is allocated passes that while it borrows. */
function linesOf(node: NodeAllocation | undefined, guaranteeBps = 0): Threshold[] {
  const label = node?.delegationId === null ? 'cap' : 'share';
  return [
    ...(guaranteeBps > 0 ? [{ label: 'guarantee', bps: guaranteeBps }] : []),
    ...(node?.shareBps == null ? [] : [{ label, bps: node.shareBps }]),
  ];
}

/** Says why an allocation lies above the share's line. */
function borrowing(node: NodeAllocation | undefined): string {
  const overBps = (node?.allocatedBps ?? 0) - (node?.shareBps ?? Infinity);
  return overBps > 0 ? ` · borrowing ${formatRate(overBps, 3)}` : '';
}

export function totalChart(node: NodeAllocation, guaranteeBps?: number): Spec {
  return {
    key: 'total',
    title: 'All together',
    note: SCHEMES[node.scheme].name + borrowing(node),
    names: { Kind: 'total', Name: '' },
    series: usedAndAllocated((sample) => nodeIn(sample, node.delegationId)),
    thresholds: linesOf(node, guaranteeBps),
  };
}

export function tenantChart(tenant: Tenant, newest: AllocationSample | undefined): Spec {
  const { id, name, guaranteeBps } = tenant;
  const node = nodeIn(newest, id);
  return {
    key: id,
    title: name,
    note: `tenant${borrowing(node)}`,
    names: { Kind: 'tenant', Name: name },
    series: usedAndAllocated((sample) => nodeIn(sample, id)),
    thresholds: linesOf(node, guaranteeBps),
    onSelect: () => select({ tenant: id }),
  };
}

export function busyTenants({ nodes }: AllocationSample): string[] {
  return nodes.flatMap(({ delegationId, usedBps }) => (usedBps && delegationId) || []);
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
    names: {},
    thresholds: linesOf(node),
  };
}

/** One for each tenant and each sender. They share a scale. */
export function memberCharts(
  node: NodeAllocation,
  samples: AllocationSample[],
  tenants: Tenant[],
): Spec[] {
  const reachBps = samples
    .flatMap((each) => nodeIn(each, node.delegationId)?.members ?? [])
    .reduce((most, { allocatedBps }) => Math.max(most, allocatedBps ?? 0), 0);
  return membersOf(node).map((member) => {
    if (member.kind === 'delegation') {
      const { delegationId: id, name } = member;
      const tenant = tenants.find((each) => each.id === id) ?? { id, name, guaranteeBps: 0 };
      return { ...tenantChart(tenant, samples.at(-1)), reachBps };
    }
    const demandBps = member.declared ? member.demandBps : null;
    return {
      key: keyOf(member),
      title: member.src,
      note: `sending under ${member.statement}`,
      names: { Kind: 'sender', Name: member.src, Statement: member.statement },
      series: usedAndAllocated(finderOf(node, member)),
      thresholds: demandBps ? [{ label: 'demand', bps: demandBps, ceiling: true }] : [],
      reachBps,
    };
  });
}

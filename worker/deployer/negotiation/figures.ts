import {
  type ChildAllocation,
  type Figures,
  MAX_LISTED_SENDERS,
  type NodeAllocation,
  type SenderAllocation,
} from '@/lib/api/allocations';
import { groupBy } from '@/lib/common/maps';
import { sum } from '@/lib/common/sum';
import type { Agenda, Sender } from '@/lib/delegation/negotiate/types';
import { type Account, DEFAULT_STANCE, type Owner, type Pool } from '@/lib/delegation/types';
import { total, whole } from '@/lib/deploy/telemetry/measured';
import type { Measured, Rates } from '@/lib/deploy/telemetry/types';
import type { Readings } from './readings';
import type { Terms } from './terms';

interface Line extends Sender {
  /** Its statement's, as composed and as its owner has it. */
  name: string;
  statement: string;
  usedBps: Measured;
  /** The one that is in no account. */
  pool: Pool | undefined;
}

/** A node and all beneath it. */
interface Subtree {
  nodes: NodeAllocation[];
  lines: Line[];
  uncappedBps: Measured;
}

const statementsIn = ({ statements, accounts }: Pool): string[] => [
  ...statements,
  ...accounts.flatMap(({ pools }) => pools.flatMap(statementsIn)),
];

const accountsIn = ({ accounts }: Pool): Account[] =>
  accounts.flatMap((account) => [account, ...account.pools.flatMap(accountsIn)]);

/** However many are held back in one pool, together they are shown to want that pool once. */
function demandOf(lines: Line[]): Measured {
  const byPool = groupBy(lines, ({ pool }) => pool);
  return total(
    Array.from(byPool, ([pool, own]) => {
      const known = total(
        own.map((one) => (one.demandBps === Infinity ? one.capBps : one.demandBps)),
      );
      const isHeldBack = own.some(({ demandBps }) => demandBps === Infinity);
      return known !== null && isHeldBack ? Math.max(known, pool?.sizeBps ?? 0) : known;
    }),
  );
}

function figuresOf(lines: Line[], uncappedBps: Measured = 0): Figures {
  if (lines.length === 0) return { allocatedBps: null, usedBps: uncappedBps, demandBps: null };
  return {
    allocatedBps: sum(lines.map(({ capBps }) => capBps)),
    usedBps: whole(total(lines.map(({ usedBps }) => usedBps))),
    demandBps: demandOf(lines),
  };
}

/** They stay in the policy's order, so that a chart keeps its colours. */
function busiest(lines: Line[]): Line[] {
  const byUse = lines.toSorted((one, other) => (other.usedBps ?? 0) - (one.usedBps ?? 0));
  const kept = new Set(byUse.slice(0, MAX_LISTED_SENDERS));
  return lines.filter((line) => kept.has(line));
}

/** The figures of every node of the tree, parents first. */
export function treeFigures(
  { composition, lineage, books }: Terms,
  { senders, stances }: Pick<Agenda, 'senders' | 'stances'>,
  readings: Readings,
  rates: Rates,
): NodeAllocation[] {
  const { pools } = composition;
  const poolOf = new Map(pools.flatMap((pool) => statementsIn(pool).map((name) => [name, pool])));
  const accountsOf = groupBy(pools.flatMap(accountsIn), ({ delegation }): Owner => delegation);
  const dropping = new Set(
    books.asked.statements.flatMap(({ name, drops }) => (drops ? name : [])),
  );
  const sent = new Map(rates.statements.map(({ name, sentBps }) => [name, sentBps]));
  const known = new Map(lineage.map((one) => [one.id, one]));
  const standing = composition.standings.filter(
    ({ id, state }) => state !== 'void' && known.has(id),
  );
  const children = groupBy(standing, ({ id }) => known.get(id)!.parentId);
  // The statements of a delegation that has been removed run on until the next deployment.
  const owned = groupBy(composition.statements, ({ owner }) => (known.has(owner!) ? owner : null));

  function subtreeOf(id: Owner, capBps: number | null): Subtree {
    const statements = (owned.get(id) ?? []).filter(({ name }) => !dropping.has(name));
    const own = statements.flatMap(({ name, localName }) =>
      (senders.get(name) ?? []).map((sender): Line => {
        const usedBps = readings.of(name, sender.src)?.usedBps ?? null;
        return { ...sender, name, statement: localName, usedBps, pool: poolOf.get(name) };
      }),
    );
    const beneath = (children.get(id) ?? []).map((child) => subtreeOf(child.id, child.capBps));
    const lines = [...own, ...beneath.flatMap((child) => child.lines)];
    const uncappedBps = total([
      ...statements.map(({ name }) => (senders.has(name) ? 0 : (sent.get(name) ?? null))),
      ...beneath.map((child) => child.uncappedBps),
    ]);
    const listed = busiest(own).map((line): SenderAllocation => {
      const { statement, src, isDeclared: declared } = line;
      return { kind: 'sender', statement, src, declared, ...figuresOf([line]) };
    });
    const members = beneath.map(({ nodes: [child] }): ChildAllocation => {
      const { allocatedBps, usedBps, demandBps } = child;
      const { id: delegationId, name } = known.get(child.delegationId!)!;
      return { kind: 'delegation', delegationId, name, allocatedBps, usedBps, demandBps };
    });
    // A share may be larger than the caps that have been made of it.
    const shares =
      id === null
        ? [{ pools, shareBps: sum(pools.map(({ sizeBps }) => sizeBps)) }]
        : (accountsOf.get(id) ?? []);
    const pooled = new Set(shares.flatMap((one) => one.pools).flatMap(statementsIn));
    const parts = [
      ...shares.map(({ shareBps }) => shareBps),
      ...lines.map(({ name, baseBps }) => (pooled.has(name) ? 0 : baseBps)),
    ];
    const node: NodeAllocation = {
      delegationId: id,
      scheme: (stances.get(id) ?? DEFAULT_STANCE).scheme,
      shareBps: capBps ?? (lines.length > 0 ? sum(parts) : null),
      ...figuresOf(lines, uncappedBps),
      members: [...members, ...listed],
      unlisted: own.length - listed.length,
    };
    return { nodes: [node, ...beneath.flatMap(({ nodes }) => nodes)], lines, uncappedBps };
  }

  return subtreeOf(null, null).nodes;
}

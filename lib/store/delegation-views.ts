// What is shown of delegations. A tenant's view holds nothing of the parent or of siblings.
import type {
  DelegationSummary,
  DelegationTree,
  DelegationView,
  Liveness,
  OwnDelegation,
  OwnStatement,
} from '@/lib/api/delegations';
import { notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import { groupBy } from '@/lib/common/maps';
import type { Grant, Owner, Standing } from '@/lib/delegation/types';
import type { Topology } from '@/lib/topology/model';
import { findCurrentComposition, toStance } from './compositions';
import { database, type Transaction } from './database';
import { listNotices, reasonOf, VOID_REASON } from './delegation-notices';
import { beneath, networkOf } from './delegations';
import { findDeployment } from './deployments';
import { unpack } from './documents';
import type { Prisma } from './generated/client';
import { NUMBER_KEY, pager } from './pages';
import { getTopology } from './revisions';

const LISTED = {
  omit: { refinement: true },
  include: { owner: { select: { name: true, email: true } } },
  orderBy: { sequence: 'asc' },
} as const;

type Row = Prisma.DelegationGetPayload<typeof LISTED>;

const NO_STANDING: Omit<Standing, 'id'> = {
  state: 'void',
  projection: null,
  diagnostics: [],
  capBps: null,
  guaranteeBps: 0,
};

/** Read from one snapshot, so that the delegations and their standings agree. */
function inSnapshot<T>(read: (tx: Transaction) => Promise<T>): Promise<T> {
  return database().$transaction(read, { isolationLevel: 'RepeatableRead' });
}

async function readTree(tx: Transaction, networkId: string) {
  const found = await tx.network.findUnique({
    where: { id: networkId },
    select: { id: true, name: true, tree: { omit: { composition: true } } },
  });
  if (!found) throw notFound('network');
  const { tree, ...network } = found;
  const composition = tree && (await findCurrentComposition(tx, tree));
  const standings = new Map(composition?.standings.map((one) => [one.id, one]));
  const standingOf = (id: string): Standing => standings.get(id) ?? { id, ...NO_STANDING };
  return {
    network,
    tree,
    standingOf,
    statementsOf: (id: Owner): OwnStatement[] =>
      (composition?.statements ?? [])
        .filter(({ owner }) => owner === id)
        .map(({ localName: name, line, endLine, rates, drops }) => ({
          name,
          line,
          endLine,
          rates,
          drops,
        })),
    summarize: (row: Row, mayReadParent: boolean): DelegationSummary => {
      const { id, parentId, name, owner } = row;
      const { state, capBps, guaranteeBps } = standingOf(id);
      return {
        ...{ id, parentId, name, owner, ...unpack<Grant>(row.grant), state, capBps, guaranteeBps },
        stance: toStance(row.stance),
        reason: reasonOf(standingOf(id), mayReadParent),
        createdAt: row.createdAt.toISOString(),
      };
    },
  };
}

type Tree = Awaited<ReturnType<typeof readTree>>['tree'];

/** How the devices stand to a version of the tree. */
async function readLiveness(
  tx: Transaction,
  networkId: string,
  tree: Tree,
  version: number,
): Promise<{ live: Liveness; problem: string | null }> {
  const running = await findDeployment(tx, { networkId, state: 'live' });
  const problem = tree?.problem ?? null;
  if (!running) return { live: { target: null, state: 'off' }, problem };
  const { target } = running;
  if (!tree || version <= tree.liveVersion) return { live: { target, state: 'live' }, problem };
  const newest = await tx.deployment.findFirst({
    where: { networkId },
    orderBy: { sequence: 'desc' },
    select: { state: true, error: true, compilation: { select: { forTenants: true } } },
  });
  const hasFailed = newest?.state === 'failed' && newest.compilation.forTenants;
  const cause = problem ?? (hasFailed ? newest.error : null);
  return { live: { target, state: cause === null ? 'updating' : 'failed' }, problem: cause };
}

export function getTree(networkId: string): Promise<DelegationTree> {
  return inSnapshot(async (tx) => {
    const { tree, statementsOf, summarize } = await readTree(tx, networkId);
    const rows = await tx.delegation.findMany({ where: { networkId }, ...LISTED });
    const { topologyRevision, policyRevision } = tree ?? {};
    return {
      basis: topologyRevision && policyRevision ? { topologyRevision, policyRevision } : null,
      stance: toStance(tree?.stance),
      statements: statementsOf(null),
      delegations: rows.map((row) => summarize(row, true)),
      ...(await readLiveness(tx, networkId, tree, tree?.version ?? 0)),
    };
  });
}

/** For one who may read its parent. */
export function getSummary(id: string): Promise<DelegationSummary> {
  return inSnapshot(async (tx) => {
    const row = await tx.delegation.findFirst({ where: { id }, ...LISTED });
    if (!row) throw notFound('delegation');
    return (await readTree(tx, row.networkId)).summarize(row, true);
  });
}

export function listOwnDelegations(
  ownerId: string,
  request: PageRequest,
): Promise<Page<'delegations', OwnDelegation>> {
  const { after, take, cut } = pager(NUMBER_KEY, request);
  return inSnapshot(async (tx) => {
    const where = { ownerId, sequence: { gt: after } };
    const found = await tx.delegation.findMany({ where, take, ...LISTED });
    const page = cut(found, ({ sequence }) => sequence);
    const own: OwnDelegation[] = [];
    for (const [networkId, rows] of groupBy(page.rows, (row) => row.networkId)) {
      const { network, summarize } = await readTree(tx, networkId);
      own.push(...rows.map((row) => ({ ...summarize(row, false), network })));
    }
    return { delegations: own, next: page.next };
  });
}

/** A view but for what is large and named by a revision, or is the caller's. */
export type Outlook = Omit<DelegationView, 'topology' | 'may'> & { topologyRevision: number };

export async function getOutlook(id: string, mayReadParent: boolean): Promise<Outlook> {
  const networkId = await networkOf(id);
  return inSnapshot(async (tx) => {
    const { network, tree, standingOf, statementsOf, summarize } = await readTree(tx, networkId);
    const own = await tx.delegation.findUnique({ where: { id }, include: LISTED.include });
    if (!own || !tree?.topologyRevision) throw notFound('delegation');
    const rows = await tx.delegation.findMany({ where: { networkId }, ...LISTED });
    const { state, projection, diagnostics } = standingOf(id);
    const isWithheld = state === 'void' && !mayReadParent;
    return {
      ...summarize(own, mayReadParent),
      network,
      projection,
      refinement: { revision: own.revision, text: own.refinement && unpack(own.refinement) },
      diagnostics: isWithheld ? [{ severity: 'error', message: VOID_REASON }] : diagnostics,
      statements: statementsOf(id),
      delegations: beneath(rows, id).map((row) => summarize(row, true)),
      notices: await listNotices(tx, id),
      live: (await readLiveness(tx, networkId, tree, own.changedIn)).live,
      topologyRevision: tree.topologyRevision,
    };
  });
}

function withoutParameters(topology: Topology): Topology {
  return { ...topology, nodes: topology.nodes.map((node) => ({ ...node, parameters: undefined })) };
}

export async function getView(
  id: string,
  { readParent, refine, lend, regrant }: DelegationView['may'] & { readParent: boolean },
): Promise<DelegationView> {
  const { topologyRevision, ...outlook } = await getOutlook(id, readParent);
  const { topology } = await getTopology(outlook.network.id, topologyRevision);
  return { ...outlook, topology: withoutParameters(topology), may: { refine, lend, regrant } };
}

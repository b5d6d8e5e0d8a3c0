import { notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import type { PolicyRevision, SavedPolicy } from '@/lib/api/policy';
import { queueRecompilation } from './compilations';
import { changeNetwork, database } from './database';
import { NUMBER_KEY, pager } from './pages';
import { addPolicyRevision } from './revisions';

/** In one transaction, so that a page hears of one change and the worker starts at once. */
export function saveAndCompilePolicy(
  networkId: string,
  text: string,
  baseRevision: number,
): Promise<SavedPolicy> {
  return changeNetwork(networkId, async (tx, newest) => {
    const revision = await addPolicyRevision(tx, networkId, newest.policyRevision, {
      text,
      baseRevision,
    });
    if (revision === newest.policyRevision) return { revision };
    const { id } = await queueRecompilation(tx, networkId, { ...newest, policyRevision: revision });
    return { revision, compilationId: id };
  });
}

/** Newest first. */
export async function listPolicyRevisions(
  networkId: string,
  request: PageRequest,
): Promise<Page<'revisions', PolicyRevision>> {
  const { after, take, cut } = pager(NUMBER_KEY, request);
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      policies: {
        where: { revision: { lt: after } },
        orderBy: { revision: 'desc' },
        take,
        select: { revision: true, author: true, createdAt: true },
      },
    },
  });
  if (!network) throw notFound('network');
  const { rows, next } = cut(network.policies, ({ revision }) => revision);
  const ran = await database().compilation.groupBy({
    by: 'policyRevision',
    where: {
      networkId,
      policyRevision: { in: rows.map(({ revision }) => revision) },
      deployments: { some: { state: { notIn: ['pending', 'applying', 'failed'] } } },
    },
  });
  return {
    revisions: rows.map((row) => ({
      ...row,
      createdAt: row.createdAt.toISOString(),
      deployed: ran.some(({ policyRevision }) => policyRevision === row.revision),
    })),
    next,
  };
}

import { PAGE_SIZE } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import type { PolicyRevisions, SavedPolicy } from '@/lib/api/policy';
import { queueRecompilation } from './compilations';
import { changeNetwork, database } from './database';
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

export async function listPolicyRevisions(
  networkId: string,
  before?: number,
): Promise<PolicyRevisions> {
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      policies: {
        where: { revision: { lt: before } },
        orderBy: { revision: 'desc' },
        take: PAGE_SIZE + 1,
        select: { revision: true, author: true, createdAt: true },
      },
    },
  });
  if (!network) throw notFound('network');
  const page = network.policies.slice(0, PAGE_SIZE);
  const ran = await database().compilation.groupBy({
    by: 'policyRevision',
    where: {
      networkId,
      policyRevision: { in: page.map(({ revision }) => revision) },
      deployments: { some: { state: { notIn: ['pending', 'applying', 'failed'] } } },
    },
  });
  return {
    revisions: page.map((row) => ({
      ...row,
      createdAt: row.createdAt.toISOString(),
      deployed: ran.some(({ policyRevision }) => policyRevision === row.revision),
    })),
    next: network.policies.length > PAGE_SIZE ? page.at(-1)!.revision : null,
  };
}

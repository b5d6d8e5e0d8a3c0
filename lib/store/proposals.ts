// A request that changes a grant or a refinement waits here for a compile worker to judge it.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Acceptance, GrantPreview, GrantTrial, RefinementEdit } from '@/lib/api/delegations';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Diagnostic } from '@/lib/common/diagnostic';
import type { Grant } from '@/lib/delegation/types';
import { currentActor } from './audit';
import { changeNetwork, database, type Transaction } from './database';
import { TreeMoved } from './delegation-trees';
import { pack, unpack } from './documents';

const WAIT_SECONDS = 120;
const POLL_MS = { least: 10, most: 250 };
const MAX_WAITING_PER_ACTOR = 8;

export interface NewOwner {
  id: string;
  email: string;
}

/** A dry run has no owner. */
export type Change = { id: string } & (
  | { kind: 'create'; parentId: string | null; name: string; grant: Grant; owner?: NewOwner }
  | { kind: 'edit'; grant: Partial<Grant>; owner?: NewOwner }
  | ({ kind: 'refine' } & RefinementEdit)
);

export interface Proposal {
  id: string;
  networkId: string;
  actor: string;
  dryRun: boolean;
  /** Whether a worker has begun on it. */
  taken: boolean;
}

type Answer =
  | { value: Acceptance | GrantPreview }
  | { code: ApiFailure['code']; message: string; diagnostics?: Diagnostic[] };

export const propose = (networkId: string, change: Change): Promise<Acceptance> =>
  ask(networkId, change, false);

export const tryGrant = (networkId: string, change: Change): Promise<GrantTrial> =>
  ask<GrantPreview>(networkId, change, true).catch((error) => {
    if (error instanceof ApiFailure && error.diagnostics) return { refusal: error.message };
    throw error;
  });

async function ask<T>(networkId: string, change: Change, dryRun: boolean): Promise<T> {
  const id = await enqueue(networkId, change, dryRun);
  const started = performance.now();
  for (let waited = 0; ; waited = performance.now() - started) {
    await sleep(Math.min(POLL_MS.most, POLL_MS.least + waited / 10));
    // A worker stores no change for a proposal that is gone.
    const where = { id, answer: null };
    if (waited > WAIT_SECONDS * 1000 && (await database().proposal.deleteMany({ where })).count) {
      const message = `No compile worker judged this within ${WAIT_SECONDS} s, so nothing has changed. Try again.`;
      throw new ApiFailure('not_ready', message);
    }
    const row = await database().proposal.findUnique({ where: { id }, select: { answer: true } });
    if (!row) throw notFound('network');
    if (!row.answer) continue;
    await database().proposal.deleteMany({ where: { id } });
    const answer = unpack<Answer>(row.answer);
    if ('value' in answer) return answer.value as T;
    throw new ApiFailure(answer.code, answer.message, answer.diagnostics);
  }
}

const waitedFor = (seconds: number): Date => new Date(Date.now() - seconds * 1000);

function enqueue(networkId: string, change: Change, dryRun: boolean): Promise<string> {
  const actor = currentActor();
  return changeNetwork(networkId, async (tx) => {
    // What a web process that died has left.
    await tx.proposal.deleteMany({
      where: { networkId, createdAt: { lt: waitedFor(2 * WAIT_SECONDS) } },
    });
    const waiting = await tx.proposal.count({ where: { networkId, actor, answer: null } });
    if (waiting >= MAX_WAITING_PER_ACTOR) {
      const message = `${waiting} of your changes are waiting already. Wait for their answers.`;
      throw new ApiFailure('conflict', message);
    }
    const data = { networkId, actor, dryRun, change: pack(change) };
    return (await tx.proposal.create({ data, select: { id: true } })).id;
  });
}

/** Oldest first. */
export function waitingProposals(networkId?: string): Promise<Proposal[]> {
  return database().proposal.findMany({
    where: { networkId, answer: null, createdAt: { gt: waitedFor(WAIT_SECONDS) } },
    orderBy: { createdAt: 'asc' },
    select: { id: true, networkId: true, actor: true, dryRun: true, taken: true },
  });
}

/** None if its request no longer waits. */
export async function takeProposal(id: string): Promise<Change | undefined> {
  const [row] = await database().proposal.updateManyAndReturn({
    where: { id, answer: null },
    data: { taken: true },
    select: { change: true },
  });
  return row && unpack(row.change);
}

/** For the next worker, or for the same one to judge under the tree as it is now. */
export async function returnProposal(id: string): Promise<void> {
  await database().proposal.updateMany({ where: { id }, data: { taken: false } });
}

async function save(tx: Transaction, id: string, answer: Answer): Promise<boolean> {
  const data = { answer: pack(answer) };
  return (await tx.proposal.updateMany({ where: { id, answer: null }, data })).count > 0;
}

/** Throws TreeMoved if its request no longer waits. */
export async function answerProposal(
  id: string,
  value: Acceptance | GrantPreview,
  tx: Transaction = database(),
): Promise<void> {
  if (!(await save(tx, id, { value }))) throw new TreeMoved();
}

export async function refuseProposal(id: string, failure: ApiFailure): Promise<void> {
  const { code, message, diagnostics } = failure;
  await save(database(), id, { code, message, diagnostics });
}

import type { Objective } from '@/lib/compiler/options';
import { database, recordIfCurrent, type Transaction } from './database';
import { type Packed, storableMessage } from './documents';
import type { Prisma } from './generated/client';

/** A question about a compilation, which a compile worker answers. */
export interface StudyJob {
  id: string;
  kind: 'whatIf' | 'preview' | 'comparison';
  state: string;
  timeLimitSeconds: number;
  /** What a preview is against: a live deployment, and those of its links that are down. */
  deploymentId: string | null;
  downLinks: number[];
  compilationId: string;
  networkId: string;
  topologyRevision: number;
  policyRevision: number;
  /** Its compilation's, but for a comparison, which tries another. */
  objective: Objective;
  gap: number;
}

export interface StudyAnswer {
  result: Packed;
  /** Only of a comparison. */
  plan?: Packed;
}

/** Oldest first. One that is running has a worker for as long as the advisory lock on its id is held. */
export async function unfinishedStudies(): Promise<StudyJob[]> {
  const select = {
    networkId: true,
    topologyRevision: true,
    policyRevision: true,
    objective: true,
    gap: true,
  };
  const rows = await database().study.findMany({
    where: { state: { in: ['queued', 'running'] } },
    orderBy: { createdAt: 'asc' },
    include: { compilation: { select } },
  });
  return rows.map(({ compilation, ...study }) => ({
    ...study,
    ...compilation,
    objective: (study.alternative ?? compilation.objective) as Objective,
  }));
}

/** Whoever wants a preview or a comparison is waiting for it, so only a what-if report is news. */
async function advance(
  { id, kind, networkId }: StudyJob,
  from: 'queued' | 'running',
  data: Prisma.StudyUpdateManyMutationInput,
): Promise<boolean> {
  const update = (tx: Transaction) => tx.study.updateMany({ where: { id, state: from }, data });
  return kind === 'whatIf'
    ? recordIfCurrent(networkId, update)
    : (await update(database())).count > 0;
}

export function claimStudy(job: StudyJob): Promise<boolean> {
  return advance(job, 'queued', { state: 'running' });
}

export async function returnStudy(job: StudyJob): Promise<void> {
  await advance(job, 'running', { state: 'queued' });
}

export async function finishStudy(job: StudyJob, answer: StudyAnswer): Promise<void> {
  await advance(job, 'running', { state: 'done', ...answer });
}

export async function failStudy(job: StudyJob, message: string): Promise<void> {
  await advance(job, 'running', { state: 'failed', error: storableMessage(message) });
}

export async function dropStudy({ id }: StudyJob): Promise<void> {
  await database().study.deleteMany({ where: { id } });
}

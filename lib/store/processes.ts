import { randomUUID } from 'node:crypto';
import { ApiFailure } from '@/lib/api/failure';
import type { Capabilities } from '@/lib/api/types';
import { database } from './database';
import type { ProcessKind } from './generated/client';
import type { Session } from './session';

/** Tells the web processes that this one is at work, for as long as its session lasts. */
export async function registerProcess(
  session: Session,
  kind: ProcessKind,
  labNeeds: string[] = [],
): Promise<void> {
  const id = randomUUID();
  await session.tryLock(id);
  await database().$executeRaw`
    DELETE FROM "Process" WHERE pg_try_advisory_xact_lock_shared(hashtextextended(id::text, 0))`;
  await database().process.create({ data: { id, kind, labNeeds } });
}

function livingProcesses() {
  return database().$queryRaw<{ kind: ProcessKind; labNeeds: string[] }[]>`
    SELECT kind::text, "labNeeds" FROM "Process"
    WHERE NOT pg_try_advisory_xact_lock_shared(hashtextextended(id::text, 0))`;
}

export async function requireReady(): Promise<void> {
  const living = await livingProcesses().catch(() => {
    throw new ApiFailure('not_ready', 'The database does not answer.');
  });
  for (const kind of ['worker', 'deployer']) {
    if (living.some((process) => process.kind === kind)) continue;
    throw new ApiFailure('not_ready', `No ${kind} is running.`);
  }
}

/** Any deployer may come to own a network, so the lab is available only if all can run it. */
export async function getCapabilities(): Promise<Capabilities> {
  const deployers = (await livingProcesses()).filter(({ kind }) => kind === 'deployer');
  const needs =
    deployers.length > 0
      ? [...new Set(deployers.flatMap(({ labNeeds }) => labNeeds))]
      : ['a running deployer'];
  const available = needs.length === 0;
  return { defaultTarget: available ? 'lab' : 'simulator', lab: { available, needs } };
}

import { ALLOCATION_SECONDS_KEPT } from '@/lib/api/allocations';
import { database } from '../database';
import { TIERS } from '../samples';

const AT_ONCE = 5000;

const before = (column: string, age: string) => `"${column}" < now() - interval '${age}'`;
const ENDED = `state IN ('done', 'failed')`;

/** Each table's rows that time alone has made useless. These are constants, and never input. */
const EXPIRED: Record<string, string[]> = {
  // A running network trims these as it adds to them, but one that is withdrawn adds none.
  Sample: TIERS.map(({ step, kept }) => `step = ${step} AND ${before('at', `${kept} s`)}`),
  AllocationSample: [before('at', `${ALLOCATION_SECONDS_KEPT} s`)],
  Study: [
    `${ENDED} AND kind = 'preview' AND ${before('createdAt', '1 hour')}`,
    `${ENDED} AND ${before('createdAt', '30 days')}`,
  ],
  Session: ['"expiresAt" < now()'],
  AccountLink: ['"expiresAt" < now()'],
  RateWindow: ['"endsAt" < now()'],
  // Until then the dashboard lists the token, and an agent that brings it is told why it failed.
  Agent: [`"credentialHash" IS NULL AND ${before('expiresAt', '7 days')}`],
  Proposal: [before('createdAt', '1 hour')],
  socket_io_attachments: [before('created_at', '1 hour')],
};

/** It passes over rows that are locked, so it never waits for a request or for another sweep. */
export async function pruneExpired(signal?: AbortSignal): Promise<number> {
  let removed = 0;
  for (const [table, conditions] of Object.entries(EXPIRED)) {
    const where = conditions.map((condition) => `(${condition})`).join(' OR ');
    for (let count = AT_ONCE; count === AT_ONCE && !signal?.aborted; removed += count) {
      count = await database().$executeRawUnsafe(`
        DELETE FROM "${table}" WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM "${table}" WHERE ${where} LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED))`);
    }
  }
  return removed + (await pruneDeadJobs());
}

/** The queue keeps a job that has no try left. Its function spares one that a worker still holds. */
function pruneDeadJobs(): Promise<number> {
  return database().$executeRaw`SELECT FROM graphile_worker.complete_jobs(ARRAY(
    SELECT id FROM graphile_worker.jobs WHERE attempts >= max_attempts))`;
}

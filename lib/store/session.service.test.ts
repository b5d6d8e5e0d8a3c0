import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { shareDatabase } from '@/worker/testing/database';
import { eventually } from '@/worker/testing/processes';
import { relayDatabase } from '@/worker/testing/relay';
import { Session } from './session';

const LEASE_MS = 2700;

shareDatabase();

it('keeps its locks while it beats, and gives them up on both sides when the wire is silent', async () => {
  const wire = await relayDatabase(process.env.DATABASE_URL);
  onTestFinished(wire.close);
  const [holder, next] = await Promise.all([wire.url, process.env.DATABASE_URL].map(Session.open));
  onTestFinished(() => next.close());
  await holder.holdOnLease(LEASE_MS);
  await holder.tryLock('network');
  await sleep(1.2 * LEASE_MS);
  expect([holder.isLost, await next.tryLock('network')]).toEqual([false, false]);

  wire.stall();
  await holder.lost;
  await eventually(async () => expect(await next.tryLock('network')).toBe(true));
});

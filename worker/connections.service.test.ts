import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openEvents } from './events';
import { shareDatabase } from './testing/database';
import { eventually } from './testing/processes';
import { relayDatabase } from './testing/relay';
import { database } from '@/lib/store/database';
import { Session } from '@/lib/store/session';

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

it('hears events again however often the connection that listens is broken', async () => {
  // The adapter waits from 1 to 3 s, by chance, before it listens again.
  const chance = vi.spyOn(Math, 'random').mockReturnValue(0);
  onTestFinished(() => chance.mockRestore());
  const { events, close } = openEvents(process.env.DATABASE_URL);
  onTestFinished(close);
  const heard = vi.fn();
  events.on('measured', heard);
  for (let breaks = 0; breaks < 4; breaks++) {
    await eventually(async () => {
      const ended = await database().$executeRaw`SELECT pg_terminate_backend(pid, 5000)
        FROM pg_stat_activity WHERE query LIKE 'LISTEN "socket.io%'`;
      expect(ended).toBe(1);
    });
  }
  const sender = openEvents(process.env.DATABASE_URL);
  onTestFinished(sender.close);
  await eventually(() => {
    sender.events.serverSideEmit('measured', 'news');
    expect(heard).toHaveBeenCalledWith('news');
  });
});

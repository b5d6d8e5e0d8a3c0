import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seal } from '@/lib/agent/wire';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { migrate } from '@/lib/store/migrate';
import { openRelay } from '@/worker/agent-relay';
import { Switchboard } from '@/worker/deployer/live/switchboard';
import { openEvents } from '@/worker/events';
import { MIGRATIONS_DIR } from '@/worker/paths';
import type { Table } from '../measure';

const SECONDS = 5;
const AT_ONCE = 100;
/** Hex packs about as well as counters do. */
const REPLIES = { '1 kB, in a notification': 1000, '20 kB, in a row': 20_000 };

/** How many readings a second a deployer and a web process can pass through Postgres. */
export async function benchRelay(): Promise<Table> {
  const dataDir = mkdtempSync(join(tmpdir(), 'merlin-bench-'));
  const postgres = await startEmbeddedPostgres(dataDir);
  await migrate(postgres.url, MIGRATIONS_DIR);
  const [deployer, web] = [openEvents(postgres.url), openEvents(postgres.url)];
  const switchboard = new Switchboard(deployer.events);
  const gateway = openRelay(web.events);
  // The adapters say nothing when they have begun to listen.
  await sleep(1000);
  const rows: string[][] = [];
  for (const [title, bytes] of Object.entries(REPLIES)) {
    const reply = seal({ type: 'done', value: randomBytes(bytes / 2).toString('hex') });
    gateway.removeAllListeners('request');
    gateway.on('request', (id) => gateway.serverSideEmit('reply', id, reply));
    const until = performance.now() + SECONDS * 1000;
    let answered = 0;
    const ask = async (): Promise<void> => {
      for (; performance.now() < until; answered++) {
        const request = { node: 's1', epoch: 1, operation: { type: 'readCounters' } } as const;
        await switchboard.call('connection', request, 20_000);
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, ask));
    rows.push([title, Math.round(answered / SECONDS).toLocaleString('en')]);
  }
  await Promise.all([deployer.close(), web.close()]);
  await postgres.close();
  rmSync(dataDir, { recursive: true });
  return { header: ['Reply', 'Readings a second'], rows };
}

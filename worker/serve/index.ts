import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, isIPv6 } from 'node:net';
import { join } from 'node:path';
import type { NewLink } from '@/lib/api/accounts';
import { log } from '@/lib/api/log';
import { makeFirstLink } from '@/lib/store/first-link';
import { type RunningDatabase, startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { migrate } from '@/lib/store/migrate';
import { MIGRATIONS_DIR, ROOT } from '../paths';
import { stopRequested } from '../stop-request';
import { isLoopback, publicHosts } from '../web/guard';
import { type Address, listen } from '../web/listen';
import { Child } from './child';

const HOT_RELOAD = process.env.MERLIN_HOT_RELOAD === '1';

/** Runs the web process, a worker and a deployer until it is asked to stop. */
export async function serve(requested: Address, dataDir: string): Promise<void> {
  // The web process reads it too, but a mistake should not wait for a build and a database.
  publicHosts();
  const address = { ...requested, port: await checkPort(requested) };
  if (!HOT_RELOAD) await buildPagesIfStale();
  const stop = stopRequested().then(() => 'stop' as const);
  while ((await serveUntil(stop, address, await openDatabase(dataDir))) !== 'stop') {
    log.warn('the embedded database stopped; starting again');
  }
}

async function serveUntil(stop: Promise<'stop'>, address: Address, database: RunningDatabase) {
  const children: Child[] = [];
  try {
    await migrate(database.url, MIGRATIONS_DIR);
    const firstLink = await makeFirstLink(database.url);
    const env = {
      ...process.env,
      DATABASE_URL: database.url,
      NODE_ENV: HOT_RELOAD ? 'development' : 'production',
      NEXT_TELEMETRY_DISABLED: '1',
    } as const;
    children.push(
      new Child('web', [address.host, String(address.port)], env),
      new Child('worker', [], env),
      new Child('deployer', [], env),
    );
    const ended = Promise.race([stop, database.lost]);
    const ready = Promise.all(children.map((child) => child.ready));
    const announced = ready.then(() => announce(address, firstLink));
    return await Promise.race([ended, announced.then(() => ended)]);
  } finally {
    await Promise.all(children.map((child) => child.stop()));
    await database.close();
  }
}

/** A database that is not ours is never restarted; each process waits for it to come back. */
async function openDatabase(dataDir: string): Promise<RunningDatabase> {
  const url = process.env.DATABASE_URL;
  if (!url) return startEmbeddedPostgres(dataDir);
  return { url, lost: new Promise(() => {}), close: async () => {} };
}

/** Fails on a port in use before anything slow has begun. */
async function checkPort(address: Address): Promise<number> {
  const probe = createServer((socket) => socket.destroy());
  const port = await listen(probe, address);
  await once(probe.close(), 'close');
  return port;
}

/** Only a checkout has the script, and sources that can change. */
async function buildPagesIfStale(): Promise<void> {
  const script = join(ROOT, 'scripts', 'build-pages.js');
  if (!existsSync(script)) return;
  const build = spawn(process.execPath, [script], { stdio: ['ignore', 2, 2] });
  const [status] = await once(build, 'exit');
  if (status !== 0) throw new Error('the pages could not be built');
}

function announce({ host, port }: Address, firstLink: NewLink | undefined): void {
  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  const url = `http://${isIPv6(shown) ? `[${shown}]` : shown}:${port}`;
  const invitation = firstLink
    ? `\nOpen this link to make the first administrator. It works once:\n  ${url}${firstLink.path}`
    : '';
  console.log(`Merlin is ready at ${url}${invitation}`);
  if (!isLoopback(host)) {
    console.error(
      'merlin warning: this is plain HTTP; put a TLS proxy in front to guard passwords',
    );
  }
}

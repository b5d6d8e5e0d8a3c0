import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm, stat } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Session } from '../session';
import { clusterUrl, ensureCluster } from './cluster';
import { findPrograms, inCluster, type RunProgram } from './programs';

const LOG_FILE = 'server.log';
const PID_FILE = 'postmaster.pid';
const START_PATIENCE_MS = 15_000;

export interface RunningDatabase {
  url: string;
  /** Settles when the connection to it ends. */
  lost: Promise<void>;
  close(): Promise<void>;
}

/**
 * Starts the Postgres of a data folder, or adopts one whose parent was killed. The folder is in
 * use for as long as an advisory lock is held in it, so no lock file can go stale.
 */
export async function startEmbeddedPostgres(dataDir: string): Promise<RunningDatabase> {
  const cluster = resolve(dataDir, 'postgres');
  const run = await findPrograms(cluster);
  await ensureCluster(cluster, run);
  const { url, session } = await connectPatiently(cluster, run);
  if (!(await session.tryLock('data folder'))) {
    await session.close();
    throw new Error(
      `another Merlin server is using ${resolve(dataDir)}\n` +
        'stop it, or give this one another --data-dir',
    );
  }
  return {
    url,
    lost: session.lost,
    async close() {
      if (await runningPort(cluster, run)) await run('pg_ctl', ['stop', '--mode=fast'], cluster);
      await session.close();
    },
  };
}

/** The URL of the database of a Merlin server that is running on this data folder. */
export async function findEmbeddedPostgres(dataDir: string): Promise<string> {
  const cluster = resolve(dataDir, 'postgres');
  // Only Windows needs a program for this, and the server may have been told where to find its own.
  const run: RunProgram = async (...call) => (await findPrograms(cluster))(...call);
  const port = await runningPort(cluster, run);
  if (port) return clusterUrl(cluster, port);
  throw new Error(
    `no Merlin server is running on ${resolve(dataDir)}\n` +
      'start it, and run this as the same user with the same --data-dir or DATABASE_URL',
  );
}

/** A server that is starting or stopping, or the last children of a killed one, need a moment. */
async function connectPatiently(cluster: string, run: RunProgram) {
  const deadline = Date.now() + START_PATIENCE_MS;
  for (;;) {
    try {
      const port = (await runningPort(cluster, run)) ?? (await start(cluster, run));
      const url = await clusterUrl(cluster, port);
      return { url, session: await Session.open(url) };
    } catch (cause) {
      if (Date.now() > deadline) {
        const log = await readFile(join(cluster, LOG_FILE), 'utf8').catch(() => '');
        const detail = log.trim().split('\n').slice(-4).join('\n') || (cause as Error).message;
        throw new Error(`the database in ${cluster} did not start\n${detail}`, { cause });
      }
      await sleep(300);
    }
  }
}

async function start(cluster: string, run: RunProgram): Promise<number> {
  const port = await freePort();
  await rm(join(cluster, LOG_FILE), { force: true });
  const options = `-p ${port} -c cluster_name=${await marker(cluster)}`;
  await run('pg_ctl', ['start', '--wait', '--log', inCluster(LOG_FILE), '-o', options], cluster);
  return port;
}

/** Undefined when no server runs. After a crash or a reboot, the recorded pid may be anyone's. */
async function runningPort(cluster: string, run: RunProgram): Promise<number | undefined> {
  const lines = (await readFile(join(cluster, PID_FILE), 'utf8').catch(() => '')).split('\n');
  const [pid, port] = [Number(lines[0]), Number(lines[3])];
  if (!(pid > 0)) return undefined;
  if (await isServerOf(cluster, pid, run)) return port;
  await rm(join(cluster, PID_FILE), { force: true });
  return undefined;
}

async function isServerOf(cluster: string, pid: number, run: RunProgram): Promise<boolean> {
  if (process.platform === 'win32') {
    return run('pg_ctl', ['status'], cluster).then(
      () => true,
      () => false,
    );
  }
  const commandLine =
    process.platform === 'linux'
      ? readFile(`/proc/${pid}/cmdline`, 'utf8')
      : promisify(execFile)('ps', ['-ww', '-o', 'args=', '-p', `${pid}`]).then((ps) => ps.stdout);
  return (await commandLine.catch(() => '')).includes(await marker(cluster));
}

/** Follows the folder when it is moved, and differs for a copy of it. */
async function marker(cluster: string): Promise<string> {
  const { dev, ino } = await stat(cluster, { bigint: true });
  return `merlin-${dev}-${ino}-db`;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

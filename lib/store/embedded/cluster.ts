import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chown, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { OWNER, publishFolder } from './folders';
import type { RunProgram } from './programs';

const USER = 'merlin';
const PASSWORD_FILE = 'merlin-password';

/** Loopback is open to every local user, so the only way in is the password. */
const ACCESS = `host all ${USER} 127.0.0.1/32 scram-sha-256\n`;
const SETTINGS = `listen_addresses = '127.0.0.1'
unix_socket_directories = ''
timezone = 'UTC'
log_checkpoints = off
jit = off
`;

/** Makes the cluster unless it exists. A start that is cut short never leaves half of one. */
export async function ensureCluster(cluster: string, run: RunProgram): Promise<void> {
  if (existsSync(cluster)) return;
  await mkdir(dirname(cluster), { recursive: true, mode: 0o700 });
  const staging = await mkdtemp(`${cluster}-new-`);
  try {
    if (OWNER) await chown(staging, OWNER.uid, OWNER.gid);
    const options = [`--username=${USER}`, '--auth=reject', '--encoding=UTF8', '--locale=C'];
    await run('initdb', options, staging);
    const password = randomBytes(24).toString('hex');
    const setPassword = `ALTER ROLE ${USER} PASSWORD '${password}'\n`;
    await run('postgres', ['--single', '-c', 'exit_on_error=on', 'postgres'], staging, setPassword);
    await writeFile(join(staging, PASSWORD_FILE), password, { mode: 0o600, flush: true });
    await writeFile(join(staging, 'pg_hba.conf'), ACCESS, { flush: true });
    await writeFile(join(staging, 'postgresql.conf'), SETTINGS, { flag: 'a', flush: true });
  } catch (error) {
    await rm(staging, { recursive: true });
    throw error;
  }
  await publishFolder(staging, cluster);
}

export async function clusterUrl(cluster: string, port: number): Promise<string> {
  const password = await readFile(join(cluster, PASSWORD_FILE), 'utf8');
  return `postgresql://${USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

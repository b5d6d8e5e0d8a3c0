import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';

/** Postgres refuses to run as root, so root runs it as `nobody`. */
export const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** Puts a finished folder in place in one step. Of two processes that race, the first wins. */
export async function publishFolder(staging: string, destination: string): Promise<void> {
  try {
    await rename(staging, destination);
  } catch (error) {
    await rm(staging, { recursive: true });
    if (!existsSync(destination)) throw error;
  }
}

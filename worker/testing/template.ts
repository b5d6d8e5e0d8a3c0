import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ensureCluster } from '@/lib/store/embedded/cluster';
import { findPrograms } from '@/lib/store/embedded/programs';

/**
 * Under `npm test`, gives a data folder a copy of one empty cluster, which is cheaper than initdb.
 * A folder that does not exist yet is left to the product, so that a first start is tested too.
 */
export async function copyCluster(dataDir: string): Promise<void> {
  const shared = process.env.TEST_RUN_FOLDER;
  if (!shared || !existsSync(dataDir) || existsSync(join(dataDir, 'postgres'))) return;
  const template = join(shared, 'postgres');
  if (!existsSync(template)) await ensureCluster(template, await findPrograms(template));
  // Node's own copy would lose the owner.
  await promisify(execFile)('cp', ['-Rp', template, dataDir]);
}

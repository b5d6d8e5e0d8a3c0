import { resolve } from 'node:path';
import { findEmbeddedPostgres } from '@/lib/store/embedded/server';
import { reviewSettings, setting } from '../settings';
import { examineDatabase } from './database';
import { type Check, check, fault, fine, warning } from './finding';
import * as machine from './machine';

/** Looks at what a server started here, by this user and with these settings, would meet. */
export async function examine(dataDir: string): Promise<Check[]> {
  const { errors, warnings } = reviewSettings();
  const remarks = [...errors, ...warnings].join('\n');
  const judge = errors.length > 0 ? fault : warning;
  const checks = [
    await check('node', machine.nodeVersion),
    await check('settings', () => (remarks ? judge(remarks) : fine('all are valid'))),
  ];
  if (errors.length > 0) return checks;
  checks.push(await check('memory', machine.memory), await check('lab', machine.lab));
  const given = setting('DATABASE_URL');
  if (!given) {
    checks.push(
      await check('data folder', () => machine.dataFolder(resolve(dataDir))),
      await check('postgres', () => machine.postgres(resolve(dataDir))),
    );
  }
  const url = given ?? (await findEmbeddedPostgres(dataDir).catch(() => undefined));
  if (url) return [...checks, ...(await examineDatabase(url))];
  return [
    ...checks,
    { name: 'database', ...warning(`none runs in ${resolve(dataDir)}, so it was not examined`) },
  ];
}

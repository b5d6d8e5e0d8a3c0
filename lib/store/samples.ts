import { notFound } from '@/lib/api/failure';
import type { Sample } from '@/lib/api/types';
import { database } from './database';
import { pack, unpack } from './documents';

const HISTORY_SECONDS = 600;
/** Statements, links and functions over all of a network's samples. A very large network keeps fewer. */
const MAX_READINGS = 500_000;

export async function saveSample(networkId: string, sample: Sample): Promise<void> {
  const readings = sample.statements.length + sample.links.length + sample.functions.length;
  const seconds = Math.min(HISTORY_SECONDS, MAX_READINGS / readings);
  // The SELECT makes this do nothing when the network has just been deleted.
  await database().$executeRaw`
    WITH pruned AS (
      DELETE FROM "Sample"
      WHERE "networkId" = ${networkId}::uuid AND at < to_timestamp(${sample.at / 1000 - seconds}))
    INSERT INTO "Sample" ("networkId", at, document)
    SELECT id, to_timestamp(${sample.at / 1000}), ${pack(sample)} FROM "Network"
    WHERE id = ${networkId}::uuid FOR KEY SHARE
    ON CONFLICT DO NOTHING`;
}

/** Those after `since`, oldest first. */
export async function listSamples(networkId: string, since: number): Promise<Sample[]> {
  const now = Date.now();
  const after = new Date(Math.min(now, Math.max(since, now - HISTORY_SECONDS * 1000)));
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: { samples: { where: { at: { gt: after } }, orderBy: { at: 'asc' } } },
  });
  if (!network) throw notFound('network');
  return network.samples.map(({ document }) => unpack(document));
}

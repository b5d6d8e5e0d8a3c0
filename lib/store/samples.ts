import { notFound } from '@/lib/api/failure';
import { entriesOf, type History, type Sample, type StatementLimits } from '@/lib/api/telemetry';
import { groupBy } from '@/lib/common/maps';
import { sum } from '@/lib/common/sum';
import { mergeSpans } from '@/lib/deploy/telemetry/downsample';
import { database } from './database';
import { pack, unpack } from './documents';

/** In seconds. Each resolution is made from the one before it. */
export const TIERS = [
  { step: 1, kept: 10 * 60 },
  { step: 10, kept: 2 * 3600 },
  { step: 60, kept: 3 * 24 * 3600 },
];
/** The entries of all of a network's samples at one resolution. A large network keeps fewer samples. */
const MAX_ENTRIES = 300_000;
/** Enough to make the next resolution from, however large they are. */
const LEAST_KEPT = 20;

async function insert(networkId: string, step: number, sample: Sample): Promise<void> {
  const entries = entriesOf(sample);
  // The SELECT makes this do nothing when the network has just been deleted.
  await database().$executeRaw`
    INSERT INTO "Sample" ("networkId", step, at, entries, document)
    SELECT id, ${step}, to_timestamp(${sample.at / 1000}), ${entries}, ${pack(sample)}
    FROM "Network" WHERE id = ${networkId}::uuid FOR KEY SHARE
    ON CONFLICT DO NOTHING`;
}

async function prune(networkId: string, { step, kept }: (typeof TIERS)[number], now: number) {
  await database().$executeRaw`
    DELETE FROM "Sample" WHERE "networkId" = ${networkId}::uuid AND step = ${step} AND at <= (
      SELECT max(at) FROM (
        SELECT at, sum(entries) OVER newer AS entries, row_number() OVER newer AS place
        FROM "Sample" WHERE "networkId" = ${networkId}::uuid AND step = ${step}
        WINDOW newer AS (ORDER BY at DESC)) ranked
      WHERE at < to_timestamp(${now / 1000 - kept})
        OR (entries > ${MAX_ENTRIES} AND place > ${LEAST_KEPT}))`;
}

/** The newest, with the mean of what was allowed, so that it bounds the mean of what was sent. */
function meanLimits(samples: Sample[]): StatementLimits[] | undefined {
  const allowances = samples.flatMap(({ limits = [], seconds }) =>
    limits.flatMap(({ name, allowedBps }) =>
      allowedBps === null ? [] : { name, seconds, bits: allowedBps * seconds },
    ),
  );
  const byName = groupBy(allowances, ({ name }) => name);
  return samples.at(-1)!.limits?.map((newest) => {
    const own = byName.get(newest.name) ?? [];
    const seconds = sum(own.map((each) => each.seconds));
    if (newest.allowedBps === null || seconds === 0) return newest;
    return { ...newest, allowedBps: Math.round(sum(own.map(({ bits }) => bits)) / seconds) };
  });
}

/** Where the target or the topology changed, only the samples since then count. */
function merge(at: number, samples: Sample[]): Sample {
  const last = samples.at(-1)!;
  const alike = samples.filter(
    ({ topologyRevision, simulated }) =>
      topologyRevision === last.topologyRevision && simulated === last.simulated,
  );
  return { ...last, ...mergeSpans(alike), limits: meanLimits(alike), at };
}

/** A sample for each step that has ended and has none yet. It starts from the table, so a restart loses none. */
async function coarsen(
  networkId: string,
  finer: number,
  step: number,
  now: number,
): Promise<Sample[]> {
  const stepMs = 1000 * step;
  const rows = await database().$queryRaw<{ document: Uint8Array<ArrayBuffer> }[]>`
    SELECT document FROM "Sample"
    WHERE "networkId" = ${networkId}::uuid AND step = ${finer}
      AND at <= to_timestamp(${Math.floor(now / stepMs) * step})
      AND at > (SELECT coalesce(max(at), '-infinity') FROM "Sample"
        WHERE "networkId" = ${networkId}::uuid AND step = ${step})
    ORDER BY at`;
  const samples = rows.map(({ document }) => unpack<Sample>(document));
  const byEnd = groupBy(samples, ({ at }) => Math.ceil(at / stepMs) * stepMs);
  return Array.from(byEnd, ([end, group]) => merge(end, group));
}

export async function saveSample(networkId: string, sample: Sample): Promise<void> {
  const written = [];
  let samples = [sample];
  for (const [index, tier] of TIERS.entries()) {
    if (index > 0) samples = await coarsen(networkId, TIERS[index - 1].step, tier.step, sample.at);
    if (samples.length === 0) break;
    for (const each of samples) await insert(networkId, tier.step, each);
    written.push(tier);
  }
  // Last, as what is old may only now have been merged.
  for (const tier of written) await prune(networkId, tier, sample.at);
}

/** After `since` and up to `until`, at the finest resolution that reaches as far back as any. */
export async function listSamples(
  networkId: string,
  range: { since?: number; until?: number },
): Promise<History> {
  const { until = Date.now(), since = until - 1000 * TIERS[0].kept } = range;
  const at = { gt: new Date(since), lte: range.until === undefined ? undefined : new Date(until) };
  if (!(await database().network.count({ where: { id: networkId } }))) throw notFound('network');
  const tiers = await database().sample.groupBy({
    by: ['step'],
    where: { networkId, at },
    _min: { at: true },
    orderBy: { step: 'asc' },
  });
  const starts = tiers.map(({ _min }) => _min.at!.getTime());
  // A range that is as long as a resolution is kept starts a moment too early for it.
  const earliest = Math.min(...starts) + 1000 * TIERS[1].step;
  const step = tiers[starts.findIndex((start) => start <= earliest)]?.step ?? TIERS[0].step;
  const rows = await database().sample.findMany({
    where: { networkId, step, at },
    orderBy: { at: 'asc' },
  });
  return { stepSeconds: step, samples: rows.map(({ document }) => unpack(document)) };
}

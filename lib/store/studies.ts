import { setTimeout as sleep } from 'node:timers/promises';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Preview, PreviewAnswer, WhatIf } from '@/lib/api/planning';
import type { Deployment } from '@/lib/api/types';
import type { TargetKind } from '@/lib/deploy/target';
import { changeNetwork, database, type Transaction } from './database';
import { findDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import { unpack } from './documents';
import type { Study as Row } from './generated/client';

const PREVIEW_SECONDS = 300;
const PREVIEW_WAIT_MS = 30_000;
const POLL_MS = { least: 10, most: 250 };

export async function requirePlan(tx: Transaction, networkId: string, id: string): Promise<void> {
  const select = { output: { select: { compilationId: true } } };
  const row = await tx.compilation.findFirst({ where: { id, networkId }, select });
  if (!row) throw notFound('compilation');
  if (!row.output) throw new ApiFailure('conflict', 'This compilation has no plan.');
}

function toWhatIf({ state, timeLimitSeconds, result, error }: Row): WhatIf {
  return { state, timeLimitSeconds, report: result && unpack(result), error };
}

/** A compilation has one. It is started again if it failed, or if more time may complete it. */
export function requestWhatIf(
  networkId: string,
  compilationId: string,
  timeLimitSeconds: number,
): Promise<WhatIf> {
  return changeNetwork(networkId, async (tx) => {
    await requirePlan(tx, networkId, compilationId);
    const where = { compilationId, kind: 'whatIf' } as const;
    const row = await tx.study.findFirst({ where });
    if (row && row.state !== 'failed') {
      const known = toWhatIf(row);
      const isComplete = known.report?.unexamined.length === 0;
      if (isComplete || timeLimitSeconds <= known.timeLimitSeconds) return known;
    }
    await tx.study.deleteMany({ where });
    return toWhatIf(await tx.study.create({ data: { ...where, timeLimitSeconds } }));
  });
}

/** Null until one is asked for. */
export async function getWhatIf(networkId: string, compilationId: string): Promise<WhatIf | null> {
  const where = { compilationId, kind: 'whatIf', compilation: { networkId } } as const;
  const row = await database().study.findFirst({ where });
  if (row) return toWhatIf(row);
  await requirePlan(database(), networkId, compilationId);
  return null;
}

/** The preview against what runs now. It is queued if there is none. */
async function currentPreview(
  networkId: string,
  compilationId: string,
  target: TargetKind,
  live: Deployment | null,
): Promise<Row> {
  const deploymentId = live?.target === target ? live.id : null;
  const downLinks = deploymentId ? (await getDeviceStatus(networkId)).downLinks : [];
  const own = { compilationId, kind: 'preview', deploymentId } as const;
  const where = { ...own, downLinks: { equals: downLinks }, compilation: { networkId } };
  return (
    (await database().study.findFirst({ where })) ??
    changeNetwork(networkId, async (tx) => {
      await requirePlan(tx, networkId, compilationId);
      const data = { ...own, downLinks, timeLimitSeconds: PREVIEW_SECONDS };
      return (await tx.study.findFirst({ where })) ?? tx.study.create({ data });
    })
  );
}

/** Has a compile worker make the preview, and waits for it. */
export async function awaitPreview(
  networkId: string,
  compilationId: string,
  target: TargetKind,
): Promise<PreviewAnswer> {
  const started = performance.now();
  for (let waited = 0; waited < PREVIEW_WAIT_MS; waited = performance.now() - started) {
    const live = await findDeployment(database(), { networkId, state: 'live' });
    const { id, result, error } = await currentPreview(networkId, compilationId, target, live);
    if (result) return { baseDeploymentId: live?.id ?? null, ...unpack<Preview>(result) };
    if (error !== null) {
      await database().study.deleteMany({ where: { id } });
      throw new ApiFailure('conflict', `There is no preview: ${error}`);
    }
    await sleep(Math.min(POLL_MS.most, POLL_MS.least + waited / 10));
  }
  throw new ApiFailure('not_ready', 'The preview is not ready yet. Ask again to go on waiting.');
}

import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '@/lib/api/log';
import { database } from '../database';
import { pruneExpired } from './expired';
import { pruneHistory } from './history';

/** The first sweep waits, so that it is no part of a start. */
const SCHEDULE = { firstMs: 60_000, periodMs: 600_000 };

async function sweep(signal: AbortSignal): Promise<void> {
  let removed = await pruneExpired(signal);
  for (const { id: networkId } of await database().network.findMany({ select: { id: true } })) {
    removed += await pruneHistory(networkId, { signal }).catch((err) => {
      log.error({ err, networkId }, 'could not prune a network');
      return 0;
    });
  }
  log.debug({ removed }, 'pruned');
}

/** Any number of processes may run it at once. What it gives stops it, after the step in hand. */
export function startPruning({ firstMs, periodMs } = SCHEDULE): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const pause = (ms: number) => sleep(ms, true, { signal }).catch(() => false);
  async function run(): Promise<void> {
    for (let ms = firstMs; await pause(ms); ms = periodMs) {
      await sweep(signal).catch((err) => log.error({ err }, 'could not prune'));
    }
  }
  const running = run();
  return () => {
    stopping.abort();
    return running;
  };
}

import { createHash } from 'node:crypto';
import { delegationRoom } from '@/lib/api/delegations';
import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { database } from '@/lib/store/database';
import { getOutlook } from '@/lib/store/delegation-views';
import { networksOf } from '@/lib/store/delegations';
import { findDeployment } from '@/lib/store/deployments';
import type { Session } from '@/lib/store/session';
import type { Events } from '../events';
import { Loop } from '../loop';

const PREFIX = delegationRoom('');
const TIDY_MS = 60_000;
const REMOVED = 'removed';

/** Of its view, and of the deployment whose paths it shows. */
async function digestOf(id: string, networkId: string | undefined): Promise<string> {
  if (!networkId) return REMOVED;
  try {
    const live = await findDeployment(database(), { networkId, state: 'live' });
    const shown = JSON.stringify([await getOutlook(id, true), live?.id]);
    return createHash('sha256').update(shown).digest('base64');
  } catch (error) {
    if (error instanceof ApiFailure) return REMOVED;
    throw error;
  }
}

/**
 * Tells this process's delegation rooms when their own views change. Passing on every change of the
 * network would show a tenant when others type.
 */
export async function announceDelegations(
  events: Events,
  session: Session,
): Promise<() => Promise<void>> {
  const changed = new Set<string>();
  let digests = new Map<string, string>();
  const step = async (): Promise<void> => {
    const networkIds = new Set(changed);
    changed.clear();
    const rooms = [...events.sockets.adapter.rooms.keys()];
    const watched = rooms.flatMap((room) =>
      room.startsWith(PREFIX) ? room.slice(PREFIX.length) : [],
    );
    digests = new Map(
      [...digests].filter(([id]) => events.sockets.adapter.rooms.has(delegationRoom(id))),
    );
    if (watched.length === 0 || networkIds.size === 0) return;
    const networks = await networksOf(watched);
    for (const delegationId of watched) {
      const networkId = networks.get(delegationId);
      if (networkId && !networkIds.has(networkId)) continue;
      const digest = await digestOf(delegationId, networkId);
      if (digest === digests.get(delegationId)) continue;
      digests.set(delegationId, digest);
      const event = { delegationId, ...(digest === REMOVED && { removed: true as const }) };
      events.local.to(delegationRoom(delegationId)).emit('delegationChanged', event);
    }
  };
  const loop = new Loop(TIDY_MS, step, (err) => log.warn({ err }, 'an event was lost'));
  await session.onNetworkChange((networkId) => {
    changed.add(networkId);
    loop.wake();
  });
  return () => loop.stop();
}

import type { Ids, Rule } from '@/lib/api/accounts';
import { delegationRoom } from '@/lib/api/delegations';
import type { ClientEvents } from '@/lib/api/types';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { mayReadNetworks } from '@/lib/auth/permissions';

/** An event by which a socket joins a room, and leaves the one that it last joined by that event. */
export interface RoomEvent {
  /** The names of the event's arguments, which are UUIDs. */
  ids: string[];
  /** Asked at joining, and again whenever a network changes. */
  rule: Rule;
  room(ids: Ids): string;
}

/** All that a browser can send. An event with no row here is refused. */
export const ROOM_EVENTS: Record<keyof ClientEvents, RoomEvent> = {
  watch: { ids: ['networkId'], rule: mayReadNetworks, room: ({ networkId }) => networkId },
  watchDelegation: {
    ids: ['delegationId'],
    rule: mayReadDelegation,
    room: ({ delegationId }) => delegationRoom(delegationId),
  },
};

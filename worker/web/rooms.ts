import type { Ids, Rule } from '@/lib/api/accounts';
import type { ClientEvents } from '@/lib/api/types';
import { mayReadNetworks } from '@/lib/auth/permissions';

/** An event by which a socket joins a room, and leaves the one that it last joined by that event. */
export interface RoomEvent {
  /** The names of the event's arguments, which are UUIDs. */
  ids: string[];
  /** Asked at joining, and again when the caller's account or `ids.networkId` changes. */
  rule: Rule;
  room(ids: Ids): string;
}

/** All that a browser can send. An event with no row here is refused. */
export const ROOM_EVENTS: Record<keyof ClientEvents, RoomEvent> = {
  watch: { ids: ['networkId'], rule: mayReadNetworks, room: ({ networkId }) => networkId },
};

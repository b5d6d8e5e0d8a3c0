import type { DefaultEventsMap, Namespace } from 'socket.io';
import type { RelayEvents } from '@/lib/agent/protocol';
import type { Events } from './events';

export type Relay = Namespace<DefaultEventsMap, DefaultEventsMap, RelayEvents>;

/**
 * How deployers and web processes speak of agents. No browser may join it. It does not use
 * socket.io's acknowledgements, which wait for every process, even one that has just been killed.
 */
export function openRelay(events: Events): Relay {
  const relay = events.of('/agents') as unknown as Relay;
  return relay.use((_socket, next) => next(new Error('Invalid namespace')));
}

/** Why a call ends when its agent goes away before it has answered. */
export const CONNECTION_LOST = 'The connection to its agent was lost.';

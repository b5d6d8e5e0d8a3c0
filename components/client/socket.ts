import type { QueryClient } from '@tanstack/react-query';
import { io, type Socket } from 'socket.io-client';
import type { ClientEvents, ServerEvents } from '@/lib/api/types';
import { CALLER_KEY } from './account-api';
import { askToSignIn, onSessionState, sessionState } from './session';

/** Long enough for the cookie of a changed password to arrive. */
const REDIAL_MS = 500;

/** A socket that stays connected through restarts and a new sign-in, and the way to close it. */
export function openSocket(client: QueryClient): [Socket<ServerEvents, ClientEvents>, () => void] {
  const socket: Socket<ServerEvents, ClientEvents> = io({
    forceNew: true,
    // Polling needs each request to reach the same web process, so it is only the fallback.
    transports: ['websocket', 'polling'],
    tryAllTransports: true,
    reconnectionDelay: REDIAL_MS,
  });
  // The role may have changed while there was no socket to cut off.
  socket.on('connect', () => void client.invalidateQueries({ queryKey: CALLER_KEY }));
  // socket.io retries by itself unless the server refused it, which it does only to strangers.
  socket.on('connect_error', () => void (socket.active || askToSignIn()));
  socket.on('disconnect', (reason) => {
    if (reason !== 'io server disconnect') return;
    // This is how a server says goodbye, and also what it does when our rights have changed.
    setTimeout(redial, REDIAL_MS);
  });

  let isOpen = true;
  function redial(): void {
    if (!isOpen || socket.active || sessionState() !== 'active') return;
    socket.connect();
  }
  const stopListening = onSessionState(redial);

  // After a long outage, socket.io would wait for seconds before its next try.
  function hurry(): void {
    if (socket.active && !socket.connected) socket.disconnect().connect();
  }
  addEventListener('online', hurry);

  function close(): void {
    isOpen = false;
    removeEventListener('online', hurry);
    stopListening();
    socket.disconnect();
  }
  return [socket, close];
}

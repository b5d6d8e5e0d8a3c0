import { useSyncExternalStore } from 'react';

/** `asking`: the session has ended, and the page offers to sign in. `ended`: that was declined. */
export type SessionState = 'active' | 'asking' | 'ended';

let state: SessionState = 'active';
const listeners = new Set<() => void>();

export function sessionState(): SessionState {
  return state;
}

export function onSessionState(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function setSessionState(next: SessionState): void {
  state = next;
  for (const listener of [...listeners]) listener();
}

/** For when the server no longer knows us. Resolves with whether the user has signed in again. */
export function askToSignIn(): Promise<boolean> {
  if (state === 'ended') return Promise.resolve(false);
  if (state === 'active') setSessionState('asking');
  return new Promise((resolve) => {
    const stop = onSessionState(() => {
      stop();
      resolve(state === 'active');
    });
  });
}

export function useSessionState(): SessionState {
  return useSyncExternalStore(onSessionState, sessionState, sessionState);
}

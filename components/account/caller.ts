import { createContext, useContext } from 'react';
import type { Caller } from '@/lib/api/accounts';
import { mayChangeNetworks } from '@/lib/auth/permissions';

/** Empty on the pages that strangers see. */
export const CallerContext = createContext<Caller | undefined>(undefined);

export function useCaller(): Caller | undefined {
  return useContext(CallerContext);
}

/** Only for leaving out what would be refused. It is the server that decides. */
export function useMayChangeNetworks(): boolean {
  const caller = useCaller();
  return caller !== undefined && mayChangeNetworks(caller);
}

import type { Caller } from '@/lib/api/accounts';

const EVERYONE: Caller = {
  id: '00000000-0000-4000-8000-000000000000',
  name: 'operator',
  email: 'operator',
  role: 'administrator',
};

/** Who sent these headers, or undefined for a stranger. There are no accounts, so all are one. */
export const identify: (headers: Headers) => Promise<Caller | undefined> = async () => EVERYONE;

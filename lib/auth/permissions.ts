// The rules that need only a role. They are pure, so pages use them to leave out buttons too.
import type { Caller } from '@/lib/api/accounts';

type Holder = Pick<Caller, 'role'>;

/** For what is the caller's own, or holds nothing of any network. */
export function isSignedIn(): boolean {
  return true;
}

/** Everything about every network. A tenant sees only through their delegations. */
export function mayReadNetworks({ role }: Holder): boolean {
  return role === 'administrator' || role === 'operator' || role === 'viewer';
}

/** Editing, compiling, deploying, and delegating the root policy. */
export function mayChangeNetworks({ role }: Holder): boolean {
  return role === 'administrator' || role === 'operator';
}

export function mayManagePeople({ role }: Holder): boolean {
  return role === 'administrator';
}

import type { Caller, Ids, Rule } from '@/lib/api/accounts';
import { ApiFailure } from '@/lib/api/failure';

/** Gives the caller back if the rule lets them in, and throws the refusal otherwise. */
export async function authorize(caller: Caller | undefined, rule: Rule, ids: Ids): Promise<Caller> {
  if (!caller) {
    const message = 'Sign in, or send an API key as "Authorization: Bearer KEY".';
    throw new ApiFailure('unauthenticated', message);
  }
  if ((await rule(caller, ids)) !== true) {
    throw new ApiFailure('forbidden', `Your account (${caller.role}) may not do this.`);
  }
  return caller;
}

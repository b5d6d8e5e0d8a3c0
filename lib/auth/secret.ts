import { readAuthSecret } from '@/lib/store/accounts';
import { hashSecret } from '@/lib/store/secrets';

let secret: string | undefined;

/** What signs the cookies. */
export async function authSecret(): Promise<string> {
  return (secret ??= await readAuthSecret());
}

/** Cookies take no notice of ports, and two servers on one machine must not share a name. */
export const cookiePrefixOf = (secret: string): string =>
  `merlin-${hashSecret(secret).slice(0, 6)}`;

import { z } from 'zod';
import { newKey } from '@/lib/api/account-schemas';
import { apiKey, madeKey } from '@/lib/api/answers/accounts';
import { allow, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { createKey, listKeys } from '@/lib/store/api-keys';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    isSignedIn,
    {
      id: 'listKeys',
      summary: "List the caller's API keys",
      answers: { 200: z.object({ keys: z.array(apiKey) }) },
    },
    async ({ caller }) => ({ keys: await listKeys(caller.id) }),
  ),
  POST: allow(
    isSignedIn,
    {
      id: 'createKey',
      summary: 'Make an API key, which is shown only now',
      body: newKey,
      answers: { 201: madeKey },
    },
    ({ caller, body }) => createKey(caller.id, body.name),
  ),
});

import { linkUse } from '@/lib/api/account-schemas';
import { identity } from '@/lib/api/answers/accounts';
import { allowStrangers, resource } from '@/lib/api/resource';
import { join } from '@/lib/auth/sessions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allowStrangers(
    {
      id: 'join',
      summary: 'Use a one-time link, and sign in',
      body: linkUse,
      answers: { 200: identity },
    },
    ({ body, headers }) => join(body, headers),
  ),
});

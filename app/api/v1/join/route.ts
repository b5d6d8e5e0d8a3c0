import { linkUse } from '@/lib/api/account-schemas';
import { allowStrangers, resource } from '@/lib/api/resource';
import { join } from '@/lib/auth/sessions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allowStrangers(async ({ body, headers }) => join(await body(linkUse), headers)),
});

import { capabilities } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getCapabilities } from '@/lib/store/processes';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getCapabilities',
      summary: 'Tell whether the lab can run',
      answers: { 200: capabilities },
    },
    () => getCapabilities(),
  ),
});

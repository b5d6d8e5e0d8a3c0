import { traffic } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { newTraffic } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { addTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'startTraffic',
      summary: 'Start a test flow',
      body: newTraffic,
      answers: { 201: traffic },
    },
    ({ ids, body }) => addTraffic(ids.networkId, body),
  ),
});

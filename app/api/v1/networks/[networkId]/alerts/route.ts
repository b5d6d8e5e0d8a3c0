import { z } from 'zod';
import { alert } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAlerts } from '@/lib/store/alerts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listAlerts',
      summary: 'List the open alerts, and then those that ended last',
      answers: { 200: z.object({ alerts: z.array(alert) }) },
    },
    async ({ ids }) => ({ alerts: await listAlerts(ids.networkId) }),
  ),
});

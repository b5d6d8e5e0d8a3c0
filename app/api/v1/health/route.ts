import { z } from 'zod';
import { allowStrangers, resource } from '@/lib/api/resource';
import { requireReady } from '@/lib/store/processes';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allowStrangers(
    {
      id: 'getHealth',
      summary: 'Answer 200 when the database, a worker and a deployer are up',
      // Monitors add parameters to get past caches.
      query: z.object({}),
      answers: { 200: z.object({ status: z.literal('ready') }) },
    },
    async () => {
      await requireReady();
      return { status: 'ready' as const };
    },
  ),
});

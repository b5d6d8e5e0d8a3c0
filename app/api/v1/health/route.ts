import { allowStrangers, resource } from '@/lib/api/resource';
import { requireReady } from '@/lib/store/processes';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allowStrangers(async () => {
    await requireReady();
    return { status: 'ready' };
  }),
});

import { resource } from '@/lib/api/resource';
import { requireReady } from '@/lib/store/processes';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET() {
    await requireReady();
    return { status: 'ready' };
  },
});

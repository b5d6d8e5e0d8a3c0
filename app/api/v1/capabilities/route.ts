import { resource } from '@/lib/api/resource';
import { getCapabilities } from '@/lib/store/processes';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: () => getCapabilities(),
});

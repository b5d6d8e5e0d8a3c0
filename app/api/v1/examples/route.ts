import { EXAMPLES } from '@/examples';
import { resource } from '@/lib/api/resource';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: () => ({ examples: EXAMPLES }),
});

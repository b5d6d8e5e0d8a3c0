import { z } from 'zod';
import { EXAMPLES } from '@/examples';
import { example } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listExamples',
      summary: 'List the examples',
      answers: { 200: z.object({ examples: z.array(example) }) },
      unstable: true,
    },
    () => ({ examples: EXAMPLES }),
  ),
});

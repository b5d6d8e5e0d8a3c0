import { z } from 'zod';
import { mark } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listMarks } from '@/lib/store/marks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listMarks',
      summary: 'List the newest events that the charts mark',
      answers: { 200: z.object({ marks: z.array(mark) }) },
      unstable: true,
    },
    ({ ids }) => listMarks(ids.networkId),
  ),
});

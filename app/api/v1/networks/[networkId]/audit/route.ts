import { z } from 'zod';
import { next } from '@/lib/api/answers/common';
import { auditEntry } from '@/lib/api/answers/deployments';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAudit } from '@/lib/store/audit';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listAudit',
      summary: 'List the audit log, newest first',
      query: pageQuery,
      answers: { 200: z.object({ entries: z.array(auditEntry), next }) },
    },
    ({ ids, query }) => listAudit(ids.networkId, query),
  ),
});

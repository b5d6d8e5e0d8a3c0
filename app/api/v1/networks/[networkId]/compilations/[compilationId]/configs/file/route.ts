import { z } from 'zod';
import { attachment } from '@/lib/api/config-files';
import { notFound } from '@/lib/api/failure';
import { configFileQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getNodeFiles } from '@/lib/store/config-files';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getConfig',
      summary: 'Download a config file',
      query: configFileQuery,
      answers: { 200: z.string() },
    },
    async ({ ids, query }) => {
      const files = await getNodeFiles(ids.networkId, ids.compilationId, query.node);
      const file = files.find(({ name }) => name === query.name);
      if (!file) throw notFound('file');
      return attachment(file);
    },
  ),
});

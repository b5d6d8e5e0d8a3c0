import { z } from 'zod';
import { configFile } from '@/lib/api/answers/inspection';
import { describeFile } from '@/lib/api/config-files';
import { configsQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getNodeFiles } from '@/lib/store/config-files';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listConfigs',
      summary: "List a node's config files",
      query: configsQuery,
      answers: { 200: z.object({ files: z.array(configFile) }) },
    },
    async ({ ids, query }) => {
      const files = await getNodeFiles(ids.networkId, ids.compilationId, query.node);
      return { files: files.map(describeFile) };
    },
  ),
});

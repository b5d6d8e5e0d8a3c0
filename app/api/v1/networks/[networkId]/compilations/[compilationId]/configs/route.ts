import { describeFile } from '@/lib/api/config-files';
import { configsQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getNodeFiles } from '@/lib/store/config-files';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    const files = await getNodeFiles(ids.networkId, ids.compilationId, query(configsQuery).node);
    return { files: files.map(describeFile) };
  }),
});

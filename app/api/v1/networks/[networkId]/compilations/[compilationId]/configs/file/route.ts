import { attachment } from '@/lib/api/config-files';
import { notFound } from '@/lib/api/failure';
import { configFileQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getNodeFiles } from '@/lib/store/config-files';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    const { node, name } = query(configFileQuery);
    const files = await getNodeFiles(ids.networkId, ids.compilationId, node);
    const file = files.find((one) => one.name === name);
    if (!file) throw notFound('file');
    return attachment(file);
  }),
});

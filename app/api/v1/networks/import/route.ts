import { importedNetwork } from '@/lib/api/answers/networks';
import { importedFile, importQuery } from '@/lib/api/network-file-schema';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { countCompile } from '@/lib/auth/rate-limits';
import { importNetwork } from '@/lib/store/network-import';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'importNetwork',
      summary: 'Make a new network from an exported file, and compile it',
      query: importQuery,
      body: importedFile,
      answers: { 201: importedNetwork },
    },
    async ({ query, body, caller }) => {
      await countCompile(caller);
      return importNetwork({ ...body, name: query.name ?? body.name });
    },
  ),
});

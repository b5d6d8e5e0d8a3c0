import { compilation } from '@/lib/api/answers/compilations';
import { allow, resource } from '@/lib/api/resource';
import { newCompilation } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { countCompile } from '@/lib/auth/rate-limits';
import { requestCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'compile',
      summary: 'Compile the newest revisions, in place of any unfinished compilation',
      body: newCompilation,
      answers: { 202: compilation },
    },
    async ({ ids, body, caller }) => {
      await countCompile(caller);
      return requestCompilation(ids.networkId, body);
    },
  ),
});

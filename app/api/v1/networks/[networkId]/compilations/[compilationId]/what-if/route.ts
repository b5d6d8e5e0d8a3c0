import { newWhatIf } from '@/lib/api/planning-schemas';
import { accepted, allow, noContent, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getWhatIf, requestWhatIf } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    async ({ ids }) => (await getWhatIf(ids.networkId, ids.compilationId)) ?? noContent(),
  ),

  POST: allow(mayChangeNetworks, async ({ ids, body }) => {
    const { timeLimitSeconds } = await body(newWhatIf);
    return accepted(await requestWhatIf(ids.networkId, ids.compilationId, timeLimitSeconds));
  }),
});

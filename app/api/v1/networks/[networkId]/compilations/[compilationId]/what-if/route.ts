import { newWhatIf } from '@/lib/api/planning-schemas';
import { accepted, resource } from '@/lib/api/resource';
import { getWhatIf, requestWhatIf } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids }) => getWhatIf(ids.networkId, ids.compilationId),

  async POST({ ids, body }) {
    const { timeLimitSeconds } = await body(newWhatIf);
    return accepted(await requestWhatIf(ids.networkId, ids.compilationId, timeLimitSeconds));
  },
});

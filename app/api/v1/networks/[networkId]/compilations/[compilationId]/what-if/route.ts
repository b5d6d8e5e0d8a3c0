import { whatIf } from '@/lib/api/answers/planning';
import { newWhatIf } from '@/lib/api/planning-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getWhatIf, requestWhatIf } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getWhatIf',
      summary: "Get what each link's failure would cost; 204 until that is asked for",
      answers: { 200: whatIf, 204: null },
    },
    async ({ ids }) => (await getWhatIf(ids.networkId, ids.compilationId)) ?? undefined,
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'askWhatIf',
      summary: "Work out what each link's failure would cost",
      body: newWhatIf,
      answers: { 202: whatIf },
    },
    ({ ids, body }) => requestWhatIf(ids.networkId, ids.compilationId, body.timeLimitSeconds),
  ),
});

import { underWay } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { linkState } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestLinkState } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(
    mayChangeNetworks,
    {
      id: 'setLink',
      summary: 'Fail or mend a link, on the simulator or the lab',
      body: linkState,
      answers: { 202: underWay },
    },
    async ({ ids, body }) => {
      await requestLinkState(ids.networkId, Number(ids.index), body.up);
      return {};
    },
  ),
});

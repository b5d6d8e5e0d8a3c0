import { networkFile } from '@/lib/api/network-file-schema';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { exportNetwork } from '@/lib/store/network-export';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'exportNetwork',
      summary: 'Get a network as one file, with its history and delegations',
      answers: { 200: networkFile },
    },
    ({ ids }) => exportNetwork(ids.networkId),
  ),
});

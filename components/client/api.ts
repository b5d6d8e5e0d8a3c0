import type { DeployGuards } from '@/lib/api/deployments';
import type { ImportedNetwork, NetworkFile } from '@/lib/api/network-file';
import type { Alert, History } from '@/lib/api/telemetry';
import type {
  Capabilities,
  Compilation,
  Deployment,
  Example,
  Network,
  NetworkSummary,
  Traffic,
} from '@/lib/api/types';
import type { Objective } from '@/lib/compiler/options';
import type { TargetKind, TrafficFlow } from '@/lib/deploy/target';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { fetchAll } from './pages';
import { request } from './request';

export interface Pair {
  src: string;
  dst: string;
}

export type NewFlow = Omit<TrafficFlow, 'id'>;
export type NewNetwork =
  { exampleId: string } | { name: string; topology: Topology; policy: string };

export interface CompileRequest {
  objective: Objective;
  reoptimize?: boolean;
}

const at = (id: string): string => `networks/${encodeURIComponent(id)}`;

export const api = {
  capabilities: (): Promise<Capabilities> => request('GET', 'capabilities'),
  examples: (): Promise<{ examples: Example[] }> => request('GET', 'examples'),

  /** Those that changed last come first. */
  async networks(): Promise<NetworkSummary[]> {
    const all = await fetchAll<NetworkSummary>('networks', 'networks');
    return all.sort((one, other) => Date.parse(other.updatedAt) - Date.parse(one.updatedAt));
  },
  createNetwork: (body: NewNetwork): Promise<Network> => request('POST', 'networks', body),
  exportNetwork: (id: string): Promise<NetworkFile> => request('GET', `${at(id)}/export`),
  importNetwork: (file: object, name?: string): Promise<ImportedNetwork> =>
    request('POST', `networks/import${name ? `?${new URLSearchParams({ name })}` : ''}`, file),
  network: (id: string): Promise<Network> => request('GET', at(id)),
  rename: (id: string, name: string): Promise<Network> => request('PATCH', at(id), { name }),
  remove: (id: string): Promise<void> => request('DELETE', at(id)),
  saveTopology: (
    id: string,
    topology: Topology,
    baseRevision: number,
  ): Promise<{ revision: number }> =>
    request('PUT', `${at(id)}/topology`, { topology, baseRevision }),
  topology: (id: string, revision: number): Promise<Network['topology']> =>
    request('GET', `${at(id)}/topology?revision=${revision}`),

  compile: (id: string, body: CompileRequest): Promise<Compilation> =>
    request('POST', `${at(id)}/compilations`, body),
  compilation: (id: string, compilationId: string): Promise<Compilation> =>
    request('GET', `${at(id)}/compilations/${compilationId}`),
  cancel: (id: string, compilationId: string): Promise<Compilation> =>
    request('POST', `${at(id)}/compilations/${compilationId}/cancel`, {}),
  statement(id: string, compilationId: string, name: string, pair?: Pair): Promise<StatementView> {
    const query = new URLSearchParams({ name, ...pair });
    return request('GET', `${at(id)}/compilations/${compilationId}/statement?${query}`);
  },

  deploy: (
    id: string,
    compilationId: string,
    target: TargetKind,
    guards?: DeployGuards,
  ): Promise<Deployment> =>
    request('POST', `${at(id)}/deployments`, { compilationId, target, ...guards }),
  withdraw: (id: string): Promise<void> => request('POST', `${at(id)}/withdraw`, {}),
  startTraffic: (id: string, flow: NewFlow): Promise<Traffic> =>
    request('POST', `${at(id)}/traffic`, flow),
  stopTraffic: (id: string, trafficId: string): Promise<void> =>
    request('DELETE', `${at(id)}/traffic/${trafficId}`),
  samples: (id: string, since?: number): Promise<History> =>
    request('GET', `${at(id)}/samples${since === undefined ? '' : `?since=${since}`}`),
  alerts: (id: string): Promise<{ alerts: Alert[] }> => request('GET', `${at(id)}/alerts`),
};

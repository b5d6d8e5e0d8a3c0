import type { AuditEntry, DeployGuards, Deployment, DeploymentDetail } from '@/lib/api/deployments';
import type { PreviewAnswer, WhatIf } from '@/lib/api/planning';
import type { TargetKind } from '@/lib/deploy/target';
import { fetchSlice, type Slice } from './pages';
import { request } from './request';

const at = (id: string): string => `networks/${encodeURIComponent(id)}`;

export const deployApi = {
  preview: (id: string, compilationId: string, target: TargetKind): Promise<PreviewAnswer> =>
    request('GET', `${at(id)}/compilations/${compilationId}/preview?target=${target}`),
  /** Null until one is asked for. */
  whatIf: async (id: string, compilationId: string): Promise<WhatIf | null> =>
    (await request<WhatIf | undefined>('GET', `${at(id)}/compilations/${compilationId}/what-if`)) ??
    null,
  askWhatIf: (id: string, compilationId: string, timeLimitSeconds?: number): Promise<WhatIf> =>
    request('POST', `${at(id)}/compilations/${compilationId}/what-if`, { timeLimitSeconds }),

  deployments: (id: string, cursor: string | null): Promise<Slice<Deployment>> =>
    fetchSlice(`${at(id)}/deployments`, 'deployments', cursor),
  audit: (id: string, cursor: string | null): Promise<Slice<AuditEntry>> =>
    fetchSlice(`${at(id)}/audit`, 'entries', cursor),
  deployment: (id: string, deploymentId: string): Promise<DeploymentDetail> =>
    request('GET', `${at(id)}/deployments/${encodeURIComponent(deploymentId)}`),
  returnTo: (id: string, deploymentId: string, guards: DeployGuards): Promise<Deployment> =>
    request('POST', `${at(id)}/deployments/${deploymentId}/return`, guards),
  forgetBehind: (id: string): Promise<void> => request('DELETE', `${at(id)}/behind`),
  /** Deletes the network, and leaves its rules on the devices. */
  abandon: (id: string): Promise<void> => request('DELETE', `${at(id)}?abandon=true`),

  drift: (id: string, work: 'check' | 'repair'): Promise<void> =>
    request('POST', `${at(id)}/drift/${work}`, {}),
  setAutoRepair: (id: string, autoRepair: boolean): Promise<void> =>
    request('PATCH', at(id), { autoRepair }),
  setLink: (id: string, index: number, up: boolean): Promise<void> =>
    request('PUT', `${at(id)}/links/${index}`, { up }),
};

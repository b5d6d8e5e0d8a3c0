import type { AuditEntry, Deployment, DeploymentDetail } from '@/lib/api/deployments';
import type { Preview, WhatIf } from '@/lib/api/planning';
import type { TargetKind } from '@/lib/deploy/target';
import { request } from './request';

/** Newest first. `next` is the `before` of the page after it. */
export interface Slice<T> {
  items: T[];
  next: number | null;
}

const at = (id: string): string => `networks/${encodeURIComponent(id)}`;
const from = (before: number | null): string => (before === null ? '' : `?before=${before}`);

export const deployApi = {
  preview: (id: string, compilationId: string, target: TargetKind): Promise<Preview> =>
    request('GET', `${at(id)}/compilations/${compilationId}/preview?target=${target}`),
  /** Null until one is asked for. */
  whatIf: async (id: string, compilationId: string): Promise<WhatIf | null> =>
    (await request<WhatIf | undefined>('GET', `${at(id)}/compilations/${compilationId}/what-if`)) ??
    null,
  askWhatIf: (id: string, compilationId: string, timeLimitSeconds?: number): Promise<WhatIf> =>
    request('POST', `${at(id)}/compilations/${compilationId}/what-if`, { timeLimitSeconds }),

  async deployments(id: string, before: number | null): Promise<Slice<Deployment>> {
    const { deployments, next } = await request<{ deployments: Deployment[]; next: number | null }>(
      'GET',
      `${at(id)}/deployments${from(before)}`,
    );
    return { items: deployments, next };
  },
  async audit(id: string, before: number | null): Promise<Slice<AuditEntry>> {
    const { entries, next } = await request<{ entries: AuditEntry[]; next: number | null }>(
      'GET',
      `${at(id)}/audit${from(before)}`,
    );
    return { items: entries, next };
  },
  deployment: (id: string, deploymentId: string): Promise<DeploymentDetail> =>
    request('GET', `${at(id)}/deployments/${encodeURIComponent(deploymentId)}`),
  returnTo: (id: string, deploymentId: string): Promise<Deployment> =>
    request('POST', `${at(id)}/deployments/${deploymentId}/return`, {}),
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

import type { PolicyRevision, PolicyRevisions, SavedPolicy } from '@/lib/api/policy';
import type { Network } from '@/lib/api/types';
import type { Slice } from './deploy-api';
import { request } from './request';

const at = (id: string): string => `networks/${encodeURIComponent(id)}/policy`;

export const policyApi = {
  saveAndCompile: (id: string, text: string, baseRevision: number): Promise<SavedPolicy> =>
    request('PUT', at(id), { text, baseRevision, compile: true }),
  /** The newest revision, unless one is named. */
  read: (id: string, revision?: number): Promise<Network['policy']> =>
    request('GET', revision === undefined ? at(id) : `${at(id)}?revision=${revision}`),
  async revisions(id: string, before: number | null): Promise<Slice<PolicyRevision>> {
    const path = `${at(id)}/revisions${before === null ? '' : `?before=${before}`}`;
    const { revisions, next } = await request<PolicyRevisions>('GET', path);
    return { items: revisions, next };
  },
};

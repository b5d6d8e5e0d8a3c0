import type { PolicyRevision, SavedPolicy } from '@/lib/api/policy';
import type { Network } from '@/lib/api/types';
import { fetchSlice, type Slice } from './pages';
import { request } from './request';

const at = (id: string): string => `networks/${encodeURIComponent(id)}/policy`;

export const policyApi = {
  saveAndCompile: (id: string, text: string, baseRevision: number): Promise<SavedPolicy> =>
    request('PUT', at(id), { text, baseRevision, compile: true }),
  /** The newest revision, unless one is named. */
  read: (id: string, revision?: number): Promise<Network['policy']> =>
    request('GET', revision === undefined ? at(id) : `${at(id)}?revision=${revision}`),
  revisions: (id: string, cursor: string | null): Promise<Slice<PolicyRevision>> =>
    fetchSlice(`${at(id)}/revisions`, 'revisions', cursor),
};

import type { Mark } from '@/lib/api/telemetry';
import { request } from './request';

export function fetchMarks(networkId: string): Promise<{ marks: Mark[] }> {
  return request('GET', `networks/${encodeURIComponent(networkId)}/marks`);
}

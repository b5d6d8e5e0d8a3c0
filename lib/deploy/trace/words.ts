import { formatRate } from '@/lib/common/rates';
import { printString } from '@/lib/policy/names';
import type { HopReport } from './report';

/** The test, in the policy's language, that a field has this value. */
export function printTest(field: string, value: number | string): string {
  if (field === 'payload') return `payload contains ${printString(String(value))}`;
  return `${field} = ${field === 'eth.type' ? `0x${value.toString(16).padStart(4, '0')}` : value}`;
}

export function describeShaper({ minBps, maxBps }: NonNullable<HopReport['shaper']>): string {
  const bounds = [
    minBps > 0 && `at least ${formatRate(minBps)}`,
    maxBps && `at most ${formatRate(maxBps)}`,
  ];
  return bounds.filter(Boolean).join(', ');
}

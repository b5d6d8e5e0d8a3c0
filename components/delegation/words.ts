import { formatRate } from '@/lib/common/rates';
import type { SchemeName, Standing } from '@/lib/delegation/types';

export const SCHEMES: Record<SchemeName, { name: string; does: string }> = {
  fixed: {
    name: 'Fixed',
    does: 'Each cap is split evenly among its senders. What one leaves idle, the others cannot use.',
  },
  'max-min': {
    name: 'Max-min',
    does: 'The smallest demands are met first, and the others share what is left.',
  },
  aimd: {
    name: 'AIMD',
    does: 'Senders that want more grow step by step, and are cut back when the cap is reached.',
  },
};

export function formatLimits({
  capBps,
  guaranteeBps,
}: Pick<Standing, 'capBps' | 'guaranteeBps'>): string {
  const cap = capBps === null ? 'no overall cap' : `cap ${formatRate(capBps)}`;
  return guaranteeBps > 0 ? `${cap} · guarantee ${formatRate(guaranteeBps)}` : cap;
}

import type { ReactNode } from 'react';
import type { Standing } from '@/lib/delegation/types';
import { Badge } from '@/components/ui/badge';

const STANDINGS = {
  projected: ['plain', 'As delegated'],
  refined: ['accent', 'Refined'],
  'fallen-back': ['warn', 'Fallen back'],
  void: ['bad', 'Void'],
} as const;

export function StandingBadge({ state }: Pick<Standing, 'state'>): ReactNode {
  const [tone, name] = STANDINGS[state];
  return <Badge tone={tone}>{name}</Badge>;
}

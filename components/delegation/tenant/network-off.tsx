import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/states';

export function NetworkOff(): ReactNode {
  return (
    <Empty icon={ChartLine} title="The network is not running">
      The charts start once an operator deploys it. What is accepted here is deployed with it.
    </Empty>
  );
}

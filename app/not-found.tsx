import type { ReactNode } from 'react';
import { Missing } from '@/components/ui/page-message';

export default function NotFound(): ReactNode {
  return (
    <Missing title="There is no such page">
      Check the address for a slip. If it is right, your account may not see the page.
    </Missing>
  );
}

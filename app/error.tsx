'use client';

import type { ReactNode } from 'react';
import { PageMessage } from '@/components/ui/page-message';
import { Failed } from '@/components/ui/states';

export default function ErrorPage({ error }: { error: Error }): ReactNode {
  return (
    <PageMessage>
      <Failed title="This page stopped working" error={error} retry={() => location.reload()} />
    </PageMessage>
  );
}

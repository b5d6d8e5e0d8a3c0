import type { ReactNode } from 'react';
import { PageMessage } from '@/components/ui/page-message';

interface CardPageProps {
  title: string;
  description: ReactNode;
  footnote?: ReactNode;
  children?: ReactNode;
}

/** The frame of the pages that come before signing in. */
export function CardPage({ title, description, footnote, children }: CardPageProps): ReactNode {
  return (
    <PageMessage>
      <div className="mx-auto max-w-md px-6 pt-[18vh] pb-6">
        <section className="overflow-hidden rounded-xl border bg-panel">
          <header className="px-5 py-4">
            <h1 className="text-lg font-semibold">{title}</h1>
            <p className="text-muted">{description}</p>
          </header>
          {children}
        </section>
        {footnote && <p className="mt-3 px-5 text-sm text-muted">{footnote}</p>}
      </div>
    </PageMessage>
  );
}

import { SearchX } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Empty } from './states';
import { TopBar } from './top-bar';

/** A whole page that has only one thing to say. */
export function PageMessage({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex h-dvh flex-col">
      <TopBar />
      <main className="flex-1">{children}</main>
    </div>
  );
}

export function Missing({ title, children }: { title: string; children: string }): ReactNode {
  const home = (
    <Link href="/" prefetch={false} className="font-medium text-accent hover:underline">
      Go to the home page
    </Link>
  );
  return (
    <PageMessage>
      <Empty icon={SearchX} title={title} action={home}>
        {children}
      </Empty>
    </PageMessage>
  );
}

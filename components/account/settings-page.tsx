import type { ReactNode } from 'react';
import { TopBar } from '@/components/ui/top-bar';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function formatWhen(at: string): string {
  return WHEN.format(new Date(at));
}

export const SETTINGS_ROW = 'h-11 border-t *:truncate *:px-3';

export function Panel({ children }: { children: ReactNode }): ReactNode {
  return <div className="overflow-hidden rounded-lg border bg-panel">{children}</div>;
}

interface SettingsPageProps {
  title: string;
  description: ReactNode;
  action: ReactNode;
  children: ReactNode;
}

export function SettingsPage(props: SettingsPageProps): ReactNode {
  return (
    <>
      <TopBar />
      <main className="mx-auto grid max-w-5xl grid-cols-1 gap-6 px-6 pt-14 pb-16">
        <header className="flex items-end justify-between gap-6">
          <div>
            <h1 className="text-xl font-semibold tracking-tight">{props.title}</h1>
            <p className="mt-2 text-muted">{props.description}</p>
          </div>
          {props.action}
        </header>
        {props.children}
      </main>
    </>
  );
}

import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';

export function TabList({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Tabs.List aria-label={label} className="-ml-2 flex h-full">
      {children}
    </Tabs.List>
  );
}

export function Tab({ value, children }: { value: string; children: ReactNode }): ReactNode {
  return (
    <Tabs.Trigger
      value={value}
      className="relative flex items-center gap-1.5 rounded-lg px-2 text-sm -outline-offset-3 font-medium whitespace-nowrap text-muted hover:text-ink aria-selected:text-ink after:absolute after:inset-x-2 after:-bottom-px after:h-0.5 aria-selected:after:bg-accent"
    >
      {children}
    </Tabs.Trigger>
  );
}

/** The strip along the top of a pane. */
export function PaneBar({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex h-10 shrink-0 items-center gap-2 border-b bg-panel px-3">{children}</div>
  );
}

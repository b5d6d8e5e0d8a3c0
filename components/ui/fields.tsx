import { ChevronDown } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

const CONTROL =
  'h-7 w-full min-w-0 rounded-md border bg-panel text-sm text-ink disabled:opacity-45';

export function Input(props: ComponentProps<'input'>): ReactNode {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      className={`${CONTROL} px-2 placeholder:text-muted read-only:bg-canvas read-only:text-muted aria-invalid:border-bad`}
      {...props}
    />
  );
}

export function Select({ className = '', ...rest }: ComponentProps<'select'>): ReactNode {
  return (
    <span className={`relative block min-w-0 ${className}`}>
      <select className={`${CONTROL} appearance-none truncate pr-6 pl-2`} {...rest} />
      <ChevronDown
        aria-hidden
        size={13}
        className="pointer-events-none absolute top-2 right-1.5 text-muted"
      />
    </span>
  );
}

export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <label className="grid min-w-0 content-start gap-1">
      <span className="text-xs font-medium text-muted">{label}</span>
      {children}
    </label>
  );
}

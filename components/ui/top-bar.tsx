import Link from 'next/link';
import type { ReactNode } from 'react';
import { AccountMenu } from '@/components/account/account-menu';
import { PaletteButton } from '@/components/palette/palette-button';
import { ThemeToggle } from './theme';

export function TopBar({ children }: { children?: ReactNode }): ReactNode {
  return (
    <header className="flex h-12 shrink-0 items-center gap-2 border-b bg-panel px-3">
      <Link
        href="/"
        prefetch={false}
        className="flex shrink-0 items-center gap-2 rounded font-semibold"
      >
        <svg aria-hidden viewBox="0 0 24 24" className="size-6 fill-accent-ink">
          <rect width="24" height="24" rx="6" className="fill-accent" />
          <path d="M6 17V8l6 6 6-6v9" strokeWidth="1.6" className="fill-none stroke-accent-ink" />
          <circle cx="6" cy="17" r="1.9" />
          <circle cx="12" cy="14" r="1.9" />
          <circle cx="18" cy="17" r="1.9" />
        </svg>
        <span className="max-xl:sr-only">Merlin</span>
      </Link>
      <div className="flex min-w-0 flex-1 items-center gap-2">{children}</div>
      <div className="flex">
        <PaletteButton />
        <ThemeToggle />
      </div>
      <AccountMenu />
    </header>
  );
}

import type { ReactNode } from 'react';

const TONES = {
  plain: 'bg-hover text-muted',
  accent: 'bg-accent-wash text-accent',
  warn: 'bg-warn-wash text-warn',
  bad: 'bg-bad-wash text-bad',
};

interface BadgeProps {
  tone?: keyof typeof TONES;
  children: ReactNode;
}

export function Badge({ tone = 'plain', children }: BadgeProps): ReactNode {
  return (
    <span
      className={`shrink-0 rounded px-1.5 py-px text-xs font-medium whitespace-nowrap figures ${TONES[tone]}`}
    >
      {children}
    </span>
  );
}

export function SimulatedBadge(): ReactNode {
  return <Badge tone="warn">Simulated</Badge>;
}

export function LiveDot(): ReactNode {
  return <span aria-hidden className="size-2 shrink-0 rounded-full bg-good ring-3 ring-good/20" />;
}

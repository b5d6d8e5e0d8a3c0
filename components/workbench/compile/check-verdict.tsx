import { ShieldCheck, ShieldEllipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CompileReport } from '@/lib/pipeline/report';

const VERDICTS = {
  passed: {
    icon: <ShieldCheck aria-hidden size={14} className="text-good" />,
    label: 'Checked',
    meaning:
      'The checker followed every packet through the configs, and they do what the policy says.',
  },
  skipped: {
    icon: <ShieldEllipsis aria-hidden size={14} className="text-muted" />,
    label: 'Not checked yet',
    meaning: 'The configs are checked against the policy before they are deployed.',
  },
};

/** For a compilation with a plan. One that fails the check has none, and its status says why. */
export function CheckVerdict({ check }: Pick<CompileReport, 'check'>): ReactNode {
  if (check.status === 'failed') return null;
  const { icon, label, meaning } = VERDICTS[check.status];
  return (
    <span title={meaning} className="ml-1.5 flex shrink-0 items-center gap-1.5 border-l pl-3">
      {icon} {label}
    </span>
  );
}

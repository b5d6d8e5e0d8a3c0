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
export function CheckVerdict({
  check,
  isDeployed,
}: Pick<CompileReport, 'check'> & { isDeployed: boolean }): ReactNode {
  if (check.status === 'failed') return null;
  // The deployer lets nothing through unchecked.
  const { icon, label, meaning } = VERDICTS[isDeployed ? 'passed' : check.status];
  return (
    <span title={meaning} className="ml-1.5 flex shrink-0 items-center gap-1.5 border-l pl-3">
      {icon} <span className="@max-md:sr-only">{label}</span>
    </span>
  );
}

/** The same verdict, where there is room to say what it means. */
export function CheckMeaning({ check }: Pick<CompileReport, 'check'>): ReactNode {
  if (check.status === 'failed') return null;
  const { icon, label, meaning } = VERDICTS[check.status];
  return (
    <p className="flex min-w-0 flex-1 items-center gap-1.5 text-sm">
      {icon} <span className="shrink-0 font-medium">{label}</span>{' '}
      <span className="truncate text-muted">{meaning}</span>
    </p>
  );
}

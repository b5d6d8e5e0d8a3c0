import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { OBJECTIVES, type Objective } from '@/lib/compiler/options';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button, Spinner } from '@/components/ui/button';
import { Select } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { CheckVerdict } from './check-verdict';
import { describeCompilation, OBJECTIVE_NAMES } from './describe';
import { hasPlan, type Compiler } from './use-compiler';

const ICONS = {
  good: <CircleCheck aria-hidden size={14} className="shrink-0 text-good" />,
  bad: <CircleX aria-hidden size={14} className="shrink-0 text-bad" />,
  idle: <CircleDashed aria-hidden size={14} className="shrink-0 text-muted" />,
  busy: <Spinner />,
};

export function CompileBar({
  compiler,
  isDeployed,
}: {
  compiler: Compiler;
  isDeployed: boolean;
}): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { objective, current, busy, compile, cancel } = compiler;
  const { tone, title, detail } = describeCompilation(current, busy);
  const failure = compiler.error?.message ?? current?.error;
  return (
    <>
      <PaneBar>
        <p
          role="status"
          aria-label="Compilation"
          className="flex min-w-0 flex-1 items-center gap-1.5 text-sm"
        >
          {ICONS[tone]}
          <span className="shrink-0 font-medium">{title}</span>{' '}
          <span title={detail} className="truncate text-muted figures">
            {detail}
          </span>{' '}
          {!busy && current && hasPlan(current) && (
            <CheckVerdict check={current.report.check} isDeployed={isDeployed} />
          )}
        </p>
        <Select
          aria-label="Objective"
          className="shrink-0"
          value={objective}
          disabled={!mayChange}
          onChange={(event) => compile(event.target.value as Objective)}
        >
          {OBJECTIVES.map((name) => (
            <option key={name} value={name}>
              {OBJECTIVE_NAMES[name]}
            </option>
          ))}
        </Select>
        {mayChange && (
          <Button className="w-18" onClick={cancel ?? (() => compile(objective))}>
            {cancel ? 'Cancel' : 'Compile'}
          </Button>
        )}
      </PaneBar>
      {failure && <Notice severity="error">{failure}</Notice>}
    </>
  );
}

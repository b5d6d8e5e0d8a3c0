import { CircleCheck, CircleDashed, CircleX, Columns3, RefreshCw, Square } from 'lucide-react';
import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import { OBJECTIVES, type Objective } from '@/lib/compiler/options';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useCommands } from '@/components/palette/use-commands';
import { Button, Spinner } from '@/components/ui/button';
import { Select } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { select, useSelection } from '../use-selection';
import { CheckVerdict } from './check-verdict';
import { describeCompilation, OBJECTIVE_NAMES } from './describe';
import { hasPlan, type Compiler } from './use-compiler';

const CompareDialog = dynamic(
  async () => (await import('../objectives/compare-dialog')).CompareDialog,
  { loading: () => null },
);

/** In a narrow bar, a button keeps only its icon. */
const NARROW_BUTTON = '@max-2xl:w-7 @max-2xl:px-0';

const openComparison = (): void => select({ view: undefined, compare: 'objectives' });

function useCompileCommands({ objective, plan, compile, cancel, reoptimize }: Compiler): void {
  const mayChange = useMayChangeNetworks();
  const group = 'Compile';
  useCommands(() => [
    { group, title: 'Compare the objectives', run: openComparison },
    ...(mayChange ? OBJECTIVES : []).map((name) => ({
      group,
      title: `Compile ${name === objective ? 'again ' : ''}for ${OBJECTIVE_NAMES[name].toLowerCase()}`,
      run: () => compile(name),
    })),
    mayChange && plan?.report.moved && { group, title: 'Re-optimize every path', run: reoptimize },
    mayChange && cancel && { group, title: 'Cancel the compilation', run: cancel },
  ]);
}

const ICONS = {
  good: <CircleCheck aria-hidden size={14} className="shrink-0 text-good" />,
  bad: <CircleX aria-hidden size={14} className="shrink-0 text-bad" />,
  idle: <CircleDashed aria-hidden size={14} className="shrink-0 text-muted" />,
  busy: <Spinner />,
};

export function CompileBar({
  compiler,
  isDeployed,
  isRerouted,
}: {
  compiler: Compiler;
  isDeployed: boolean;
  /** The map shows paths around a failure, which the compilation's value is not of. */
  isRerouted: boolean;
}): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { objective, current, busy, compile, cancel } = compiler;
  const { tone, title, ...described } = describeCompilation(current, busy);
  const detail = isRerouted && tone === 'good' ? 'with every link up' : described.detail;
  const failure = compiler.error?.message ?? current?.error;
  const { compare } = useSelection();
  const action = cancel ? 'Cancel' : 'Compile';
  useCompileCommands(compiler);
  return (
    <div className="@container shrink-0">
      <PaneBar>
        {/* In a narrow bar, the detail goes on a second line. */}
        <p
          role="status"
          aria-label="Compilation"
          className="flex min-w-0 flex-1 items-center gap-x-1.5 text-sm @max-2xl:flex-wrap"
        >
          {ICONS[tone]}
          <span className="shrink-0 font-medium">{title}</span>{' '}
          <span
            title={detail}
            className="truncate text-muted figures @max-2xl:order-last @max-2xl:w-full @max-2xl:text-xs"
          >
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
        <Button
          icon={Columns3}
          title="Compare the objectives side by side"
          className={NARROW_BUTTON}
          onClick={openComparison}
        >
          <span className="@max-2xl:sr-only">Compare</span>
        </Button>
        {mayChange && (
          <Button
            icon={cancel ? Square : RefreshCw}
            title={action}
            className={`w-22 ${NARROW_BUTTON}`}
            onClick={cancel ?? (() => compile(objective))}
          >
            <span className="@max-2xl:sr-only">{action}</span>
          </Button>
        )}
      </PaneBar>
      {failure && <Notice severity="error">{failure}</Notice>}
      {compare !== undefined && <CompareDialog />}
    </div>
  );
}

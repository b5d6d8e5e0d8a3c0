import { formatGap } from '@/lib/api/gap';
import type { Compilation } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { CompileProgress, Objective } from '@/lib/compiler/options';
import type { CompileReport } from '@/lib/pipeline/report';
import { formatPercent } from '@/components/ui/format';

export const OBJECTIVE_NAMES: Record<Objective, string> = {
  shortest: 'Shortest paths',
  'min-max-ratio': 'Min-max ratio',
  'min-max-reserved': 'Min-max reserved',
};

const STAGES: Record<CompileProgress['stage'], string> = {
  parse: 'reading the policy',
  classify: 'finding traffic classes',
  provision: 'fitting the guarantees',
  trees: 'routing best effort',
  emit: 'writing rules',
  check: 'checking the rules',
};

export interface Description {
  tone: 'good' | 'bad' | 'idle' | 'busy';
  title: string;
  detail?: string;
}

function describeValue(objective: Objective, value: number, bound?: number | null): string {
  const amount = {
    shortest: `${formatRate(value)} × hops`,
    'min-max-ratio': `at most ${formatPercent(value)} of a link`,
    'min-max-reserved': `at most ${formatRate(value)} on a link`,
  }[objective];
  return [amount, formatGap(value, bound)].filter(Boolean).join(' · ');
}

function describeReport({ status, objective, counts, moved, check }: CompileReport): Description {
  if (check.status === 'failed')
    return {
      tone: 'bad',
      title: 'Check failed',
      detail: 'the configs do not do what the policy says',
    };
  if (status === 'invalid') return { tone: 'bad', title: 'The policy has errors' };
  if (status === 'infeasible')
    return { tone: 'bad', title: 'Infeasible', detail: 'the policy does not fit this network' };
  if (status === 'unknown')
    return { tone: 'bad', title: 'No plan', detail: 'the solver did not finish' };
  if (counts.guaranteed === 0)
    return { tone: 'good', title: 'Compiled', detail: 'all best effort' };
  // Nothing was spent on the bound of a kept plan, so its gap would say little.
  if (moved && status === 'feasible')
    return {
      tone: 'good',
      title: 'Compiled',
      detail: describeValue(objective.name, objective.value ?? 0),
    };
  return {
    tone: 'good',
    title: status === 'optimal' ? 'Optimal' : 'Feasible',
    detail: describeValue(objective.name, objective.value ?? 0, objective.bound),
  };
}

export function describeCompilation(
  compilation: Compilation | undefined,
  busy: boolean,
): Description {
  if (busy) {
    if (compilation?.state === 'queued')
      return { tone: 'busy', title: 'Compiling', detail: 'waiting for a worker' };
    if (compilation?.state !== 'running' || !compilation.progress)
      return { tone: 'busy', title: 'Compiling' };
    const { stage, value, bound } = compilation.progress;
    const detail =
      value === undefined
        ? STAGES[stage]
        : `best so far: ${describeValue(compilation.objective, value, bound)}`;
    return { tone: 'busy', title: 'Compiling', detail };
  }
  if (compilation?.report) return describeReport(compilation.report);
  if (compilation?.state === 'failed') return { tone: 'bad', title: 'The compiler failed' };
  return { tone: 'idle', title: compilation ? 'Cancelled' : 'Not compiled yet' };
}

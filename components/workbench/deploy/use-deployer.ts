import { useState } from 'react';
import type { Network } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { TargetKind } from '@/lib/deploy/target';
import { api } from '@/components/client/api';
import { networkKey, useAction, useCapabilities } from '@/components/client/queries';
import { hasPlan, type Compiler } from '../compile/use-compiler';

export interface Deployer {
  /** Undefined until the server has said which is the default. */
  target?: TargetKind;
  setTarget(target: TargetKind): void;
  /** What the lab lacks, when it cannot run. */
  labNeeds?: string[];
  /** Why Deploy cannot be used now. */
  blocked?: string;
  /** Why the result may disappoint, though Deploy can be used. */
  caution?: string;
  deploying: boolean;
  withdrawing: boolean;
  failure?: string;
  deploy(): void;
  withdraw(): void;
}

/** Roughly what one machine's lab can forward. */
const LAB_BPS = 300e6;

function labCaution({ plan }: Compiler): string | undefined {
  const totalBps = plan?.report.statements.reduce((sum, { minBps }) => sum + minBps, 0) ?? 0;
  return totalBps > LAB_BPS
    ? `A lab may be too slow for ${formatRate(totalBps)} of guarantees.`
    : undefined;
}

function whyBlocked({ current, busy }: Compiler): string | undefined {
  if (busy) return 'The policy is being compiled.';
  if (!current?.report) return 'This text has not been compiled yet.';
  if (current.report.check.status === 'failed') return 'The configs failed the check.';
  if (current.report.status === 'invalid') return 'The policy has errors.';
  if (!hasPlan(current)) return 'The compiler found no plan.';
  return current.report.unenforced.length > 0
    ? 'Part of the policy cannot be enforced.'
    : undefined;
}

export function useDeployer({ id, deployment, live }: Network, compiler: Compiler): Deployer {
  const capabilities = useCapabilities();
  const [chosen, setTarget] = useState<TargetKind>();
  const { lab, defaultTarget } = capabilities.data ?? {};
  const target = chosen ?? live?.target ?? (capabilities.isError ? 'simulator' : defaultTarget);
  const labNeeds = lab?.available === false ? lab.needs : undefined;

  const action = useAction(networkKey(id), (what: 'deploy' | 'withdraw') =>
    what === 'deploy' ? api.deploy(id, compiler.current!.id, target!) : api.withdraw(id),
  );
  const asking = action.isPending ? action.variables : undefined;
  const failed =
    deployment?.state === 'failed' && !asking
      ? `Revision ${deployment.policyRevision} failed on the ${deployment.target}. ${deployment.error ?? ''}`
      : undefined;

  return {
    target,
    setTarget,
    labNeeds,
    blocked: target === 'lab' && labNeeds ? 'The lab cannot run here.' : whyBlocked(compiler),
    caution: target === 'lab' ? labCaution(compiler) : undefined,
    deploying:
      asking === 'deploy' || deployment?.state === 'pending' || deployment?.state === 'applying',
    withdrawing:
      asking === 'withdraw' || deployment?.state === 'withdrawing' || live?.state === 'withdrawing',
    failure: action.error?.message ?? failed,
    deploy: () => action.mutate('deploy'),
    withdraw: () => action.mutate('withdraw'),
  };
}

import { useState } from 'react';
import { PLACES, type DeployGuards } from '@/lib/api/deployments';
import type { Deployment, Network } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { TargetKind } from '@/lib/deploy/target';
import { api } from '@/components/client/api';
import { networkKey, useAction, useCapabilities } from '@/components/client/queries';
import { hasPlan, type Compiler } from '../compile/use-compiler';
import { select, useSelection } from '../use-selection';
import { isUnderWay } from './words';

export const TARGETS = [
  ['simulator', 'Simulator'],
  ['lab', 'Lab'],
  ['live', 'Live'],
] as const;

export interface Deployer {
  /** Undefined until the server has said which is the default. */
  target?: TargetKind;
  /** For the next first deploy. What is running moves to another target by way of a preview. */
  setTarget(target: TargetKind): void;
  /** What the lab lacks, when it cannot run. */
  labNeeds?: string[];
  /** Why Deploy cannot be used now. */
  blocked?: string;
  /** Why the result may disappoint, though Deploy can be used. */
  caution?: string;
  deploying: boolean;
  withdrawing: boolean;
  /** Why the server refused the last request. */
  refusal?: string;
  previewing: boolean;
  /** Opens the preview, or where no traffic can be disturbed, deploys at once. */
  deploy(): void;
  /** Deploys the compilation that was previewed. */
  confirm(guards: DeployGuards): Promise<Deployment>;
  closePreview(): void;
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

export function useDeployer(
  { id, deployment, live, topology }: Network,
  compiler: Compiler,
  isDrawingSaved: boolean,
): Deployer {
  const capabilities = useCapabilities();
  const [chosen, setTarget] = useState<TargetKind>();
  const { lab, defaultTarget } = capabilities.data ?? {};
  const { preview } = useSelection();
  const previewed = TARGETS.find(([kind]) => kind === preview)?.[0];
  const target =
    previewed ?? live?.target ?? chosen ?? (capabilities.isError ? 'simulator' : defaultTarget);
  const labNeeds = lab?.available === false ? lab.needs : undefined;

  const send = (guards: DeployGuards): Promise<Deployment> =>
    api.deploy(id, compiler.current!.id, target!, guards);
  const action = useAction(networkKey(id), (what: 'deploy' | 'withdraw') =>
    what === 'deploy' ? send({ baseDeploymentId: null }) : api.withdraw(id),
  );
  const asking = action.isPending ? action.variables : undefined;

  function whyNotHere(): string | undefined {
    if (target === 'lab' && labNeeds) return 'The lab cannot run here.';
    const leavesDevices = live?.target === 'live' && target !== 'live';
    return leavesDevices ? `Withdraw it from ${PLACES.live} first.` : undefined;
  }

  function whyNotDrawn(): string | undefined {
    if (!isDrawingSaved) return 'The drawing is not saved.';
    return topology.topology.nodes.length === 0 ? 'The network has no nodes.' : undefined;
  }

  return {
    target,
    setTarget,
    labNeeds,
    blocked: whyNotHere() ?? whyNotDrawn() ?? whyBlocked(compiler),
    caution: target === 'lab' ? labCaution(compiler) : undefined,
    deploying: asking === 'deploy' || (deployment !== null && isUnderWay(deployment)),
    withdrawing:
      asking === 'withdraw' || deployment?.state === 'withdrawing' || live?.state === 'withdrawing',
    refusal: action.error?.message,
    previewing: previewed !== undefined,
    deploy: () =>
      live || target === 'live' ? select({ preview: target }) : action.mutate('deploy'),
    confirm(guards) {
      setTarget(target);
      action.reset();
      return send(guards);
    },
    closePreview: () => select({ preview: undefined }),
    withdraw: () => action.mutate('withdraw'),
  };
}

import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { useCommands } from '@/components/palette/use-commands';
import { select, selectDeployment } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { SECTION_KEYS, showSection, type Section } from './sections';
import { canRollBackTo } from './words';

const group = 'Deploy';

const PLACES_TO_GO: Record<Section, string> = {
  history: 'Show the history of deployments',
  'what-if': 'Show what a link’s failure would cost',
  drift: 'Show drift',
  agents: 'Show the agents',
  audit: 'Show the audit log',
};

export function useSectionCommands(): void {
  useCommands(() =>
    SECTION_KEYS.map((key) => ({ title: PLACES_TO_GO[key], group, run: () => showSection(key) })),
  );
}

/** Where it finds nothing to roll back to, or cannot look, the history says why. */
async function previewRollback({ id, live }: Network): Promise<void> {
  const history = await deployApi.deployments(id, null).catch(() => undefined);
  const earlier = history?.items.find((each) => canRollBackTo(each, live));
  if (earlier) select({ preview: earlier.id });
  else selectDeployment();
}

/** For those who may change the network. `withdraw` asks first where it must. */
export function useDeployCommands(withdraw: () => void): void {
  const { network, deployer } = useWorkbench();
  const { id, live, deployment, policy } = network;
  const { target, blocked, deploying, withdrawing } = deployer;
  const check = useAction(networkKey(id), () => deployApi.drift(id, 'check'));
  const isIdle = !deploying && !withdrawing;
  const isReady = isIdle && !blocked && target !== undefined;
  function checkDrift(): void {
    check.mutate();
    showSection('drift');
  }
  useCommands(() => [
    isReady && {
      title: `Deploy revision ${policy.revision} to ${PLACES[target]}`,
      group,
      run: deployer.deploy,
    },
    isReady && {
      title: `Preview revision ${policy.revision}`,
      group,
      run: () => select({ preview: target }),
    },
    isIdle &&
      deployment !== null && {
        title: 'Roll back to the previous deployment',
        group,
        run: () => void previewRollback(network),
      },
    !withdrawing &&
      (live !== null || deploying) && { title: 'Stop and withdraw', group, run: withdraw },
    live !== null && { title: 'Check for drift', group, run: checkDrift },
  ]);
}

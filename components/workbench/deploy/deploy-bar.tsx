import type { ReactNode } from 'react';
import { useWorkbench } from '../use-workbench';
import { DeployControls } from './deploy-controls';
import { DeployStatus } from './deploy-status';

/** The right of the top bar: what is running, and the way to change it. */
export function DeployBar(): ReactNode {
  const { network, compiler, deployer, live } = useWorkbench();
  return (
    <>
      <DeployStatus network={network} deployer={deployer} running={live.running?.compilation} />
      <DeployControls network={network} compiler={compiler} deployer={deployer} />
    </>
  );
}

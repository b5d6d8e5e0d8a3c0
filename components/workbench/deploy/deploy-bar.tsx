import type { ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Badge } from '@/components/ui/badge';
import { DeployControls } from './deploy-controls';
import { DeployStatus } from './deploy-status';
import { PreviewDialog } from './preview/preview-dialog';
import { useSectionCommands } from './use-deploy-commands';

/** The right of the top bar: what is running, and the way to change it. */
export function DeployBar(): ReactNode {
  const mayChange = useMayChangeNetworks();
  useSectionCommands();
  return (
    <>
      <DeployStatus />
      {mayChange ? (
        <DeployControls />
      ) : (
        <p className="ml-auto flex">
          <Badge>Read-only</Badge>
        </p>
      )}
      <PreviewDialog />
    </>
  );
}

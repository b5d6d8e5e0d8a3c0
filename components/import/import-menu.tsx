import { Grid3x3, Network as NetworkIcon, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useCommands } from '@/components/palette/use-commands';
import { Menu, MenuItem } from '@/components/ui/menu';
import { select } from '@/components/workbench/use-selection';
import { MatrixDialog } from './matrix-dialog';
import { ReplaceDialog } from './replace-dialog';

interface ImportMenuProps {
  network: Network;
  /** The text in the editor. */
  policy: string;
  onPolicy: (text: string) => void;
}

export function ImportMenu({ network, policy, onPolicy }: ImportMenuProps): ReactNode {
  const mayChange = useMayChangeNetworks();
  const [open, setOpen] = useState<'topology' | 'matrix'>();
  const close = (): void => setOpen(undefined);
  const group = 'Import and export';
  useCommands(() => [
    mayChange && {
      title: 'Replace the topology from a file',
      group,
      run: () => setOpen('topology'),
    },
    mayChange && { title: 'Import a traffic matrix', group, run: () => setOpen('matrix') },
  ]);
  if (!mayChange) return null;

  function showPolicy(text: string): void {
    onPolicy(text);
    select({ view: undefined });
    close();
  }

  return (
    <>
      <Menu label="Import" icon={Upload}>
        <MenuItem icon={NetworkIcon} onSelect={() => setOpen('topology')}>
          Replace the topology…
        </MenuItem>
        <MenuItem icon={Grid3x3} onSelect={() => setOpen('matrix')}>
          Traffic matrix…
        </MenuItem>
      </Menu>
      {open === 'topology' && <ReplaceDialog network={network} policy={policy} onClose={close} />}
      {open === 'matrix' && (
        <MatrixDialog
          topology={network.topology.topology}
          present={policy}
          onPolicy={showPolicy}
          onClose={close}
        />
      )}
    </>
  );
}

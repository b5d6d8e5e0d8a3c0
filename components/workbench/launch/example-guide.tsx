import { Play, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Example, Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useCommands } from '@/components/palette/use-commands';
import { Button, IconButton } from '@/components/ui/button';
import { storage } from '@/components/ui/storage';
import { select } from '../use-selection';
import { mayLaunch } from './readiness';
import { WatchLines } from './watch-lines';

const RUN = 'Run the example';
const HIDE = 'Hide what to watch for';

/** A strip that says what to watch for, until it is dismissed for this network in this browser. */
export function ExampleGuide(props: { network: Network; example: Example }): ReactNode {
  const { network, example } = props;
  const key = `merlin.guide.${network.id}`;
  const [isHidden, setHidden] = useState(() => storage.getItem(key) !== null);
  const mayRun = useMayChangeNetworks() && mayLaunch(network) && network.traffic.length === 0;
  const run = (): void => select({ launch: '1' });

  function toggle(): void {
    setHidden(!isHidden);
    if (isHidden) storage.removeItem(key);
    else storage.setItem(key, 'hidden');
  }

  useCommands(() => [
    mayRun && { group: 'Example', title: RUN, run },
    { group: 'Example', title: isHidden ? 'Show what to watch for' : HIDE, run: toggle },
  ]);

  if (isHidden) return null;
  return (
    <aside
      aria-label="About this example"
      className="flex shrink-0 items-center gap-3 border-t bg-canvas px-3 py-1.5"
    >
      <p className="w-[clamp(21.75rem,29vw-0.75rem,35.25rem)] shrink-0 text-sm text-muted">
        <span className="block font-medium text-ink">What to watch for on the simulator</span>
        {example.description}
      </p>
      <WatchLines lines={example.watch} className="min-w-0 flex-1" />
      {mayRun && (
        <Button icon={Play} onClick={run}>
          {RUN}
        </Button>
      )}
      <IconButton icon={X} label={HIDE} onClick={toggle} />
    </aside>
  );
}

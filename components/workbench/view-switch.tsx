import type { ReactNode } from 'react';
import { useCommands } from '@/components/palette/use-commands';
import { Segmented } from '@/components/ui/segmented';
import { select, useSelection } from './use-selection';

/** Between a page's policy and its other `views`: their names, by what the address calls them. */
export function ViewSwitch({ views }: { views: Record<string, string> }): ReactNode {
  const { view = '' } = useSelection();
  const choices: [string, string][] = [['policy', 'Policy'], ...Object.entries(views)];
  const shown = Object.hasOwn(views, view) ? view : 'policy';
  const show = (chosen: string): void => select({ view: chosen === 'policy' ? undefined : chosen });
  useCommands(() =>
    choices.map(
      ([name, label]) =>
        name !== shown && { group: 'Views', title: `Go to ${label}`, run: () => show(name) },
    ),
  );
  return (
    <div className="ml-2">
      <Segmented label="View" choices={choices} value={shown} onChange={show} />
    </div>
  );
}

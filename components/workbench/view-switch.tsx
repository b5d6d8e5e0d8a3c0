import type { ReactNode } from 'react';
import { Segmented } from '@/components/ui/segmented';
import { select, useSelection } from './use-selection';

/** Between a page's policy and its other `views`: their names, by what the address calls them. */
export function ViewSwitch({ views }: { views: Record<string, string> }): ReactNode {
  const { view = '' } = useSelection();
  return (
    <div className="ml-2">
      <Segmented
        label="View"
        choices={[['policy', 'Policy'], ...Object.entries(views)]}
        value={Object.hasOwn(views, view) ? view : 'policy'}
        onChange={(chosen) => select({ view: chosen === 'policy' ? undefined : chosen })}
      />
    </div>
  );
}

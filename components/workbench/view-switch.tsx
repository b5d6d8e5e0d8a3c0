import type { ReactNode } from 'react';
import { Segmented } from '@/components/ui/segmented';
import { select, useSelection } from './use-selection';

/** Between a page's policy and its other view, which the address calls `value`. */
export function ViewSwitch({ value, name }: { value: string; name: string }): ReactNode {
  const { view } = useSelection();
  return (
    <div className="ml-2">
      <Segmented
        label="View"
        choices={[
          ['policy', 'Policy'],
          [value, name],
        ]}
        value={view === value ? value : 'policy'}
        onChange={(chosen) => select({ view: chosen === value ? value : undefined })}
      />
    </div>
  );
}

import type { ReactNode } from 'react';
import type { NodeChanges } from '@/lib/update/changes';
import { describeChanges } from './words';

export function DeviceChanges({ changes }: { changes: NodeChanges }): ReactNode {
  const parts = describeChanges(changes);
  // A node is listed with no tally when all that it gains or loses is an empty bridge.
  if (parts.length === 0) return <span className="text-muted">Its bridge</span>;
  return (
    <ul className="flex flex-wrap gap-x-4">
      {parts.map(([part, tally]) => (
        <li key={part}>
          <span className="text-muted capitalize">{part}</span> {tally}
        </li>
      ))}
    </ul>
  );
}

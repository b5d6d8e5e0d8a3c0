import type { ReactNode } from 'react';
import type { NodeChange } from '@/lib/topology/edit/edits';
import type { DeviceLimits, TopologyNode } from '@/lib/topology/model';
import { CommitField, common } from './commit-field';

interface LimitFieldsProps {
  nodes: TopologyNode[];
  onChange: (changeOf: (node: TopologyNode) => NodeChange) => void;
}

const LIMITS: [keyof DeviceLimits, string][] = [
  ['rules', 'Rule limit'],
  ['queues', 'Queue limit'],
];

/** With or without marks between its thousands. */
const COUNT = /^(\d{1,15}|\d{1,3}([,\s]\d{3}){1,4})$/;

export function LimitFields({ nodes, onChange }: LimitFieldsProps): ReactNode {
  function set(key: keyof DeviceLimits, text: string): string | void {
    if (text !== '' && !COUNT.test(text)) return 'Give a whole number, such as 2000.';
    const most = text === '' ? undefined : Number(text.replace(/\D/g, ''));
    onChange(({ limits }) => ({ limits: { ...limits, [key]: most } }));
  }
  return (
    <div className="grid grid-cols-2 gap-2">
      {LIMITS.map(([key, label]) => (
        <CommitField
          key={key}
          label={label}
          placeholder="None"
          value={common(nodes.map(({ limits }) => `${limits?.[key] ?? ''}`))}
          onCommit={(text) => set(key, text)}
        />
      ))}
    </div>
  );
}

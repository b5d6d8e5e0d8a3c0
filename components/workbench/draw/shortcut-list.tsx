import type { ReactNode } from 'react';
import { modifierName } from '@/components/ui/platform';
import { Heading } from '../inspector/facts';

export function Key({ children }: { children: string }): ReactNode {
  return (
    <kbd className="min-w-4.5 rounded border bg-panel px-1 text-center font-sans text-xs font-normal text-muted">
      {children}
    </kbd>
  );
}

export function ShortcutList({ readOnly }: { readOnly: boolean }): ReactNode {
  const mod = modifierName();
  const looking = [
    ['Select more', 'Shift', 'click'],
    ['Select a box', 'Shift', 'drag'],
    ['Select all', mod, 'A'],
    ['Find', '/'],
    ['Fit the map', 'F'],
    ['Copy', mod, 'C'],
  ];
  const editing = [
    ['Cut', mod, 'X'],
    ['Paste', mod, 'V'],
    ['Duplicate', mod, 'D'],
    ['Rename', 'F2'],
    ['Move', '←', '↑', '↓', '→'],
    ['Delete', 'Del'],
    ['Undo', mod, 'Z'],
    ['Redo', mod, 'Shift', 'Z'],
  ];
  return (
    <>
      <Heading>Shortcuts</Heading>
      <dl className="grid gap-1.5 px-3 text-sm">
        {[...looking, ...(readOnly ? [] : editing)].map(([action, ...keys]) => (
          <div key={action} className="flex items-center justify-between">
            <dt>{action}</dt>
            <dd className="flex gap-0.5">
              {keys.map((key) => (
                <Key key={key}>{key}</Key>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}

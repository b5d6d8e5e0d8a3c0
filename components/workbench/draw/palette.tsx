import { MousePointer2, Spline } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeKind } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import type { Tool } from './drawing-graph';
import { Key } from './shortcut-list';

export const KINDS: NodeKind[] = ['switch', 'host', 'middlebox'];

export const TOOLS: { tool: Tool; name: string; key: string }[] = [
  { tool: 'select', name: 'Select', key: 'v' },
  { tool: 'switch', name: 'Switch', key: 's' },
  { tool: 'host', name: 'Host', key: 'h' },
  { tool: 'middlebox', name: 'Middlebox', key: 'm' },
  { tool: 'link', name: 'Link', key: 'l' },
];

/** The kind is in the type, since a drag's data cannot be read until the drop. */
const dragType = (kind: NodeKind): string => `application/x-merlin-${kind}`;

export function draggedKind({ types }: DataTransfer): NodeKind | undefined {
  return KINDS.find((kind) => types.includes(dragType(kind)));
}

export function Palette(props: { tool: Tool; onTool: (tool: Tool) => void }): ReactNode {
  return (
    <div role="group" aria-label="Tools" className="grid gap-px border-b p-1.5">
      {TOOLS.map(({ tool, name, key }) => {
        const kind = KINDS.find((each) => each === tool);
        const Icon = tool === 'link' ? Spline : MousePointer2;
        return (
          <button
            key={tool}
            aria-pressed={tool === props.tool}
            aria-keyshortcuts={key}
            draggable={kind !== undefined}
            className="flex h-8 items-center gap-2 rounded-md px-1.5 text-sm font-medium hover:bg-hover aria-pressed:bg-accent-wash aria-pressed:text-accent"
            onClick={() => props.onTool(tool)}
            onDragStart={({ dataTransfer, currentTarget }) => {
              if (!kind) return;
              dataTransfer.setData(dragType(kind), kind);
              dataTransfer.setDragImage(currentTarget.firstElementChild!, 7, 7);
            }}
          >
            {kind ? <NodeGlyph kind={kind} /> : <Icon aria-hidden size={14} />}
            <span className="flex-1 text-left">{name}</span>
            <span aria-hidden className="flex">
              <Key>{key.toUpperCase()}</Key>
            </span>
          </button>
        );
      })}
    </div>
  );
}

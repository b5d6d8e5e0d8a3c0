import { useState, type ReactNode, type Ref } from 'react';
import type { Drawing, Parts } from '@/lib/topology/edit/drawing';
import type { Problem } from '@/lib/topology/edit/problems';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Input } from '@/components/ui/fields';
import { plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { SeverityIcon } from '@/components/ui/states';
import { ROW_BUTTON } from '../inspector/facts';
import { findNodes } from '../inspector/node-finder';

interface NodeSearchProps {
  ref: Ref<HTMLInputElement>;
  drawing: Drawing;
  problems: Problem[];
  selection: Parts;
  onPick: (parts: Parts) => void;
}

export function NodeSearch({
  ref,
  drawing,
  problems,
  selection,
  onPick,
}: NodeSearchProps): ReactNode {
  const [search, setSearch] = useState('');
  const found = findNodes(drawing, search);
  const chosen = new Set(selection.nodes);
  const first = found.findIndex(({ name }) => chosen.has(name));
  const page = usePage(found, 100, first);
  const pickFound = (): void => onPick({ nodes: found.map(({ name }) => name), links: [] });

  function pick(name: string, more: boolean): void {
    if (!more) return onPick({ nodes: [name], links: [] });
    const others = selection.nodes.filter((each) => each !== name);
    onPick({ ...selection, nodes: chosen.has(name) ? others : [...others, name] });
  }

  return (
    <>
      <div className="grid gap-1.5 p-3 pb-1.5">
        <Input
          ref={ref}
          type="search"
          aria-label="Find a node"
          placeholder="Find a node or an address"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Enter') pickFound();
            if (key === 'Enter' || (key === 'Escape' && search === '')) currentTarget.blur();
          }}
        />
        {search.trim() !== '' && (
          <p className="flex justify-between text-xs text-muted">
            {found.length === 0 ? 'No node matches.' : plural(found.length, 'match', 'matches')}
            {found.length > 1 && (
              <button className="font-medium text-accent" onClick={pickFound}>
                Select all
              </button>
            )}
          </p>
        )}
      </div>
      <ul aria-label="Nodes" className="min-h-0 flex-1 overflow-y-auto">
        {page.items.map(({ name, kind, ip, subnet, functions }) => {
          const problem = problems.find(({ nodes }) => nodes.includes(name));
          return (
            <li key={name}>
              <button
                aria-pressed={chosen.has(name)}
                className={`${ROW_BUTTON} aria-pressed:bg-accent-wash *:[[role=img]]:mt-0`}
                onClick={(event) => pick(name, event.shiftKey || event.ctrlKey || event.metaKey)}
              >
                <NodeGlyph kind={kind} />
                <span className="truncate">{name}</span>
                {problem && <SeverityIcon severity={problem.severity} />}{' '}
                <span className="ml-auto max-w-1/2 shrink-0 truncate font-mono text-xs text-muted">
                  {subnet ?? ip ?? functions?.join(' ')}
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      <Pager page={page} of="nodes" />
    </>
  );
}

import { useState, type ReactNode } from 'react';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Input } from '@/components/ui/fields';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { selectPart } from '../use-selection';
import { ROW_BUTTON } from './facts';
import { usePointing } from './use-pointing';

export function findNodes({ nodes }: Topology, search: string): TopologyNode[] {
  const wanted = search.trim().toLowerCase();
  return nodes.filter(({ name, label, kind, ip, mac, subnet, functions = [] }) =>
    [name, label, kind, ip, mac, subnet, ...functions].some((text) =>
      text?.toLowerCase().includes(wanted),
    ),
  );
}

function NodeRow({ node: { name, kind, ip } }: { node: TopologyNode }): ReactNode {
  const pointing = usePointing(() => ({ nodes: [name] }));
  return (
    <li {...pointing}>
      <button className={ROW_BUTTON} onClick={() => selectPart({ node: name })}>
        <NodeGlyph kind={kind} />
        <span className="flex-1 truncate">{name}</span>{' '}
        <span className="font-mono text-xs text-muted">{ip}</span>
      </button>
    </li>
  );
}

export function NodeFinder({ topology }: { topology: Topology }): ReactNode {
  const [search, setSearch] = useState('');
  const found = findNodes(topology, search);
  const page = usePage(found, 50);
  return (
    <>
      <div className="grid gap-1.5 p-3 pb-1.5">
        <Input
          type="search"
          aria-label="Find a node"
          placeholder="Find by name, address or function"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <p className="text-xs text-muted">
          {found.length === 0 ? 'No node matches.' : formatCounts(countsOf(topology))}
        </p>
      </div>
      <ul aria-label="Nodes">
        {page.items.map((node) => (
          <NodeRow key={node.name} node={node} />
        ))}
      </ul>
      <Pager page={page} of="nodes" />
    </>
  );
}

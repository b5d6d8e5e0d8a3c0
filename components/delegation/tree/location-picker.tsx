import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Input } from '@/components/ui/fields';

/** With more nodes than this, the others are found by name. */
const MAX_OFFERED = 30;

interface LocationPickerProps {
  topology: Topology;
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

export function LocationPicker({ topology, chosen, onChange }: LocationPickerProps): ReactNode {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const found = topology.nodes.filter(({ name }) => name.toLowerCase().includes(wanted));
  const kinds = new Map(topology.nodes.map(({ name, kind }) => [name, kind]));
  // A chosen name is always on show, even one that the topology has lost.
  const names = new Set([...found.slice(0, MAX_OFFERED).map(({ name }) => name), ...chosen]);
  const hidden = found.filter(({ name }) => !names.has(name)).length;
  const toggle = (name: string, isOn: boolean): void =>
    onChange(isOn ? [...chosen, name] : chosen.filter((each) => each !== name));

  return (
    <fieldset className="grid min-w-0 gap-1.5">
      <legend className="mb-1 text-xs font-medium text-muted">Locations</legend>
      {topology.nodes.length > MAX_OFFERED && (
        <Input
          type="search"
          aria-label="Find a location"
          placeholder="Find by name"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="flex max-h-32 flex-wrap items-center gap-1 overflow-y-auto text-sm">
        {Array.from(names, (name) => (
          <label
            key={name}
            className="relative flex h-6 max-w-full items-center gap-1.5 rounded-md border px-1.5 text-muted -outline-offset-2 outline-accent hover:bg-hover has-checked:border-accent has-checked:bg-accent-wash has-checked:text-ink has-focus-visible:outline-2"
          >
            <input
              type="checkbox"
              checked={chosen.includes(name)}
              onChange={({ target }) => toggle(name, target.checked)}
              className="size-3 shrink-0 accent-accent outline-none"
            />
            <NodeGlyph kind={kinds.get(name) ?? 'switch'} />
            <span className="truncate">{name}</span>
          </label>
        ))}
        {hidden > 0 && <span className="px-1 text-muted">and {formatCount(hidden)} more</span>}
        {found.length === 0 && <span className="px-1 text-muted">No node matches.</span>}
      </div>
      <p className="text-xs text-muted">
        Optional. Hosts limit it to the traffic between them. Other nodes limit its paths.
      </p>
    </fieldset>
  );
}

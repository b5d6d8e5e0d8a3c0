import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { Input } from '@/components/ui/fields';

/** With more nodes than this, the others are found by name. */
const MAX_OFFERED = 12;

interface LocationPickerProps {
  topology: Topology;
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

interface GroupProps extends Omit<LocationPickerProps, 'topology'> {
  legend: string;
  names: string[];
}

function Group({ legend, names, chosen, onChange }: GroupProps): ReactNode {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const found = names.filter((name) => name.toLowerCase().includes(wanted));
  const picked = new Set(chosen);
  const own = names.filter((name) => picked.has(name));
  const shown = new Set([...found.slice(0, MAX_OFFERED), ...own]);
  const hidden = found.filter((name) => !shown.has(name)).length;
  const toggle = (name: string, isOn: boolean): void =>
    onChange(isOn ? [...chosen, name] : chosen.filter((each) => each !== name));

  return (
    <fieldset className="grid min-w-0 gap-1.5">
      <legend className="mb-1 text-xs font-medium text-muted">
        {legend}{' '}
        <span className="font-normal">
          · {own.length > 0 ? formatCount(own.length) : 'any, if none is ticked'}
        </span>
      </legend>
      {names.length > MAX_OFFERED && (
        <Input
          type="search"
          aria-label="Find by name"
          placeholder="Find by name"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="flex max-h-20 flex-wrap items-center gap-1 overflow-y-auto text-sm">
        {Array.from(shown, (name) => (
          <label
            key={name}
            className="flex h-6 max-w-full items-center gap-1.5 rounded-md border px-1.5 -outline-offset-2 outline-accent hover:bg-hover has-checked:border-accent has-checked:bg-accent-wash has-focus-visible:outline-2"
          >
            <input
              type="checkbox"
              checked={picked.has(name)}
              onChange={({ target }) => toggle(name, target.checked)}
              className="size-3 shrink-0 accent-accent outline-none"
            />
            <span className="truncate">{name}</span>
          </label>
        ))}
        {hidden > 0 && <span className="px-1 text-muted">and {formatCount(hidden)} more</span>}
        {found.length === 0 && <span className="text-muted">There is none.</span>}
      </div>
    </fieldset>
  );
}

export function LocationPicker({ topology, ...choice }: LocationPickerProps): ReactNode {
  const hosts = topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
  const isHost = new Set(hosts);
  // A chosen name that the topology has lost is offered too, so that it can be unticked.
  const all = new Set([...topology.nodes.map(({ name }) => name), ...choice.chosen]);
  const others = [...all].filter((name) => !isHost.has(name));
  return (
    <>
      <Group legend="Only between these hosts" names={hosts} {...choice} />
      <Group legend="Only through these nodes" names={others} {...choice} />
    </>
  );
}

import type { ReactNode, Ref } from 'react';
import { formatIp, formatMac, parseIp, parseMac, parsePrefix } from '@/lib/common/addresses';
import { capitalized } from '@/lib/common/words';
import type { Drawing, Parts } from '@/lib/topology/edit/drawing';
import { changeNodes, nameFault, renameNode, type NodeChange } from '@/lib/topology/edit/edits';
import { spellPrefix } from '@/lib/topology/host-addresses';
import type { NodeKind, TopologyNode } from '@/lib/topology/model';
import { Field, Select } from '@/components/ui/fields';
import { CommitField, common } from './commit-field';
import { FunctionFields } from './function-fields';
import { LimitFields } from './limit-fields';
import { KINDS } from './palette';

interface NodeFieldsProps {
  drawing: Drawing;
  nodes: TopologyNode[];
  nameField: Ref<HTMLInputElement>;
  onEdit: (drawing: Drawing, selection?: Parts) => void;
}

/** A field that may be empty. `read` gives undefined for a text that is not what is `wanted`. */
interface Optional {
  key: 'ip' | 'mac' | 'subnet' | 'label' | 'latitude' | 'longitude';
  label: string;
  placeholder?: string;
  wanted?: string;
  read(text: string): string | number | undefined;
}

function respelled<T>(parse: (text: string) => T | undefined, spell: (value: T) => string) {
  return (text: string): string | undefined => {
    const value = parse(text);
    return value === undefined ? undefined : spell(value);
  };
}

function degrees(key: 'latitude' | 'longitude', label: string, most: number): Optional {
  function read(text: string): number | undefined {
    const value = Number(text.replace(',', '.'));
    return Math.abs(value) <= most ? value : undefined;
  }
  return { key, label, read, wanted: `a number from −${most} to ${most}` };
}

const ADDRESSES: Optional[] = [
  {
    key: 'ip',
    label: 'IP address',
    placeholder: 'Assigned for you',
    wanted: 'an IPv4 address, such as 10.0.0.1',
    read: respelled(parseIp, formatIp),
  },
  {
    key: 'subnet',
    label: 'Subnet',
    placeholder: 'None',
    wanted: 'an IPv4 prefix, such as 10.1.0.0/16',
    read: respelled(parsePrefix, spellPrefix),
  },
  {
    key: 'mac',
    label: 'MAC address',
    placeholder: 'Assigned for you',
    wanted: 'a MAC address, such as 02:00:00:00:00:01',
    read: respelled(parseMac, formatMac),
  },
];
const LABEL: Optional = { key: 'label', label: 'Label', placeholder: 'None', read: (text) => text };
const PLACE = [degrees('latitude', 'Latitude', 90), degrees('longitude', 'Longitude', 180)];

/** Of one node, or what several can share. */
export function NodeFields({ drawing, nodes, nameField, onEdit }: NodeFieldsProps): ReactNode {
  const names = nodes.map(({ name }) => name);
  const only = nodes.length === 1 ? nodes[0] : undefined;
  const kind = common(nodes.map((node) => node.kind));
  const change = (changeOf: (node: TopologyNode) => NodeChange): void =>
    onEdit(changeNodes(drawing, names, changeOf));

  function rename(to: string): string | void {
    if (to === names[0]) return;
    const fault = nameFault(drawing, to);
    if (fault) return fault;
    onEdit(renameNode(drawing, names[0], to), { nodes: [to], links: [] });
  }

  const field = ({ key, label, placeholder, wanted, read }: Optional): ReactNode => (
    <CommitField
      key={key}
      label={label}
      placeholder={placeholder}
      value={common(nodes.map((node) => `${node[key] ?? ''}`))}
      onCommit={(text) => {
        const value = text === '' ? undefined : read(text);
        if (text !== '' && value === undefined) return `Give ${wanted}.`;
        change(() => ({ [key]: value }));
      }}
    />
  );

  return (
    <div className="grid gap-3 p-3">
      <div className="grid grid-flow-col gap-2 auto-cols-fr">
        {only && <CommitField ref={nameField} label="Name" value={only.name} onCommit={rename} />}
        <Field label="Kind">
          <Select
            value={kind ?? ''}
            onChange={({ target }) => change(() => ({ kind: target.value as NodeKind }))}
          >
            {!kind && <option value="">Mixed</option>}
            {KINDS.map((each) => (
              <option key={each} value={each}>
                {capitalized(each)}
              </option>
            ))}
          </Select>
        </Field>
      </div>
      {only?.kind === 'host' && (
        <div className="grid grid-cols-2 gap-x-2 gap-y-3 *:last:col-span-2">
          {ADDRESSES.map(field)}
        </div>
      )}
      <FunctionFields nodes={nodes} onChange={change} />
      <LimitFields nodes={nodes} onChange={change} />
      {field(LABEL)}
      <div className="grid grid-cols-2 gap-2">{PLACE.map(field)}</div>
    </div>
  );
}

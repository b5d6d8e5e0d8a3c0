import { Spline } from 'lucide-react';
import type { ReactNode, Ref } from 'react';
import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import { countParts, type Drawing, type Parts } from '@/lib/topology/edit/drawing';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Button } from '@/components/ui/button';
import { countsOf, plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { PaneBar } from '@/components/ui/tabs';
import { Facts, Heading, ROW_BUTTON } from '../inspector/facts';
import type { Commands } from './commands';
import { LinkFields } from './link-fields';
import { NodeFields } from './node-fields';
import { ShortcutList } from './shortcut-list';

interface DrawingInspectorProps {
  drawing: Drawing;
  selection: Parts;
  commands: Commands;
  readOnly: boolean;
  nameField: Ref<HTMLInputElement>;
  onEdit: (drawing: Drawing, selection?: Parts) => void;
}

const GROUP_TITLE = '-mb-1 px-3 pt-3 text-sm font-medium';

function titleOf({ links }: Drawing, selection: Parts): string {
  const [nodeCount, linkCount] = [selection.nodes.length, selection.links.length];
  if (nodeCount + linkCount === 0) return 'Network';
  if (nodeCount + linkCount === 1) {
    const link = links[selection.links[0]];
    return link ? `${link.a} – ${link.b}` : selection.nodes[0];
  }
  const counts = [nodeCount && plural(nodeCount, 'node'), linkCount && plural(linkCount, 'link')];
  return counts.filter(Boolean).join(' and ');
}

function Summary({ drawing, readOnly }: DrawingInspectorProps): ReactNode {
  const { switches, hosts, middleboxes, links } = countsOf(drawing);
  const counts = { Switches: switches, Hosts: hosts, Middleboxes: middleboxes, Links: links };
  return (
    <div className="py-3">
      <Facts rows={Object.entries(counts).map(([name, count]) => [name, formatCount(count)])} />
      <div className="mt-3 border-t">
        <ShortcutList readOnly={readOnly} />
      </div>
    </div>
  );
}

function LinksOf({ drawing, selection, commands }: DrawingInspectorProps): ReactNode {
  const [name] = selection.nodes;
  const ends = drawing.links.flatMap(({ a, aPort, b, bPort, capacityBps }, index) => {
    if (a !== name && b !== name) return [];
    return { index, capacityBps, port: a === name ? aPort : bPort, other: a === name ? b : a };
  });
  const page = usePage(ends, 20);
  if (ends.length === 0) return null;
  return (
    <div className="border-t pb-2">
      <Heading>Links, by port</Heading>
      <ul aria-label="Links">
        {page.items.map(({ index, port, other, capacityBps }) => (
          <li key={index}>
            <button
              className={`${ROW_BUTTON} figures`}
              onClick={() => commands.pick({ nodes: [], links: [index] })}
            >
              <span className="min-w-4 text-muted">{port}</span>
              <span className="flex-1 truncate">{other}</span>
              <span className="text-muted">{formatRate(capacityBps)}</span>
            </button>
          </li>
        ))}
      </ul>
      <Pager page={page} of="links" />
    </div>
  );
}

export function DrawingInspector(props: DrawingInspectorProps): ReactNode {
  const { drawing, selection, commands, readOnly, nameField, onEdit } = props;
  const chosen = new Set(selection.nodes);
  const nodes = drawing.nodes.filter(({ name }) => chosen.has(name));
  const only = countParts(selection) === 1 ? nodes.at(0) : undefined;
  const [a, b] = selection.nodes;
  const isMixed = nodes.length > 0 && selection.links.length > 0;
  // A rename keeps the fields and their focus, and another selection drops what was typed in them.
  const key = JSON.stringify([
    only ? drawing.nodes.indexOf(only) : selection.nodes,
    selection.links,
  ]);
  return (
    <section aria-label="Selection" className="flex min-h-0 flex-1 flex-col">
      <PaneBar>
        {only && <NodeGlyph kind={only.kind} />}
        <h2 className="flex-1 truncate text-sm font-medium">{titleOf(drawing, selection)}</h2>
        {nodes.length === 2 && !readOnly && (
          <Button icon={Spline} onClick={() => commands.perform({ kind: 'link', a, b })}>
            Link them
          </Button>
        )}
      </PaneBar>
      <div key={key} className="min-h-0 flex-1 overflow-y-auto">
        {countParts(selection) === 0 && <Summary {...props} />}
        <fieldset
          disabled={readOnly}
          className="min-w-0 divide-y disabled:[&_:is(input,select)]:opacity-100"
        >
          {selection.links.length > 0 && (
            <div>
              {isMixed && <h3 className={GROUP_TITLE}>Links</h3>}
              <LinkFields drawing={drawing} indexes={selection.links} onEdit={onEdit} />
            </div>
          )}
          {nodes.length > 0 && (
            <div>
              {isMixed && <h3 className={GROUP_TITLE}>Nodes</h3>}
              <NodeFields drawing={drawing} nodes={nodes} nameField={nameField} onEdit={onEdit} />
            </div>
          )}
        </fieldset>
        {only && <LinksOf {...props} />}
      </div>
    </section>
  );
}

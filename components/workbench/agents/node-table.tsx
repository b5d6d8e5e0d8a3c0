import type { ReactNode } from 'react';
import type { Agent, Mismatch } from '@/lib/api/agents';
import type { TopologyNode } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Pager, usePage } from '@/components/ui/pager';
import { SeverityIcon } from '@/components/ui/states';
import { selectPart } from '../use-selection';
import { AgentState, isToken } from './agent-state';

export interface NodeRow {
  node: TopologyNode;
  agent?: Agent;
  mismatches: Mismatch[];
}

export const isFree = ({ agent }: NodeRow): boolean => !agent || isToken(agent);

function placeOf({ node, agent }: NodeRow): string {
  const place = agent?.report?.find((each) => each.node === node.name)?.place;
  if (!place) return '';
  const devices = [...new Set([place.bridge, place.interface])].filter(Boolean).join(', ');
  return place.netns ? `${devices} in ${place.netns}` : devices;
}

function Finding({ mismatch }: { mismatch: Mismatch }): ReactNode {
  const [cause, ...wayOut] = mismatch.message.split('\n');
  return (
    <li className="flex gap-2">
      <SeverityIcon severity={mismatch.severity} />
      <span>
        {cause} <span className="text-muted">{wayOut.length > 0 && `· ${wayOut.join('; ')}`}</span>
      </span>
    </li>
  );
}

interface NodeTableProps {
  rows: NodeRow[];
  ticked: ReadonlySet<string>;
  /** Without it there are no boxes to tick. */
  onTick?: (names: string[], isTicked: boolean) => void;
}

export function NodeTable({ rows, ticked, onTick }: NodeTableProps): ReactNode {
  const page = usePage(rows, 50);
  const free = rows.filter(isFree).map(({ node }) => node.name);
  const box = (label: string, names: string[]): ReactNode =>
    onTick && (
      <input
        type="checkbox"
        aria-label={label}
        className="mt-0.5 block accent-accent"
        checked={names.every((name) => ticked.has(name))}
        onChange={(event) => onTick(names, event.target.checked)}
      />
    );
  return (
    <div className="overflow-y-auto">
      <table aria-label="Nodes and their agents" className="w-full table-fixed text-left text-sm">
        <thead className="text-xs text-muted">
          <tr className="h-8 *:pl-3 *:font-medium">
            <td className="w-7">{free.length > 0 && box('Every node with no agent', free)}</td>
            <th className="w-1/7">Node</th>
            <th className="w-28">Agent</th>
            <th className="w-1/7">Device</th>
            <th>To mend before deploying to live devices</th>
          </tr>
        </thead>
        <tbody>
          {page.items.map((row) => (
            <tr key={row.node.name} className="border-t align-top wrap-anywhere *:py-1.5 *:pl-3">
              <td>{isFree(row) && box(row.node.name, [row.node.name])}</td>
              <th scope="row">
                <button
                  className="flex items-center gap-2 text-left font-medium"
                  onClick={() => selectPart({ node: row.node.name })}
                >
                  <NodeGlyph kind={row.node.kind} />
                  {row.node.name}
                </button>
              </th>
              <td>
                <AgentState agent={row.agent} />
              </td>
              <td className="font-mono text-muted">{placeOf(row)}</td>
              <td className="pr-3">
                <ul className="grid gap-1">
                  {row.mismatches.map((mismatch, index) => (
                    <Finding key={index} mismatch={mismatch} />
                  ))}
                </ul>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Pager page={page} of="nodes" />
    </div>
  );
}

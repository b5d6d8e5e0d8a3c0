import { formatRate } from '@/lib/common/rates';
import { addHosts } from './add-hosts';
import { checkDraft, checkSize } from './check-draft';
import type { Draft, DraftLink, DraftNode } from './draft';
import { quote, quoteLink, type Findings } from './findings';
import { assignAddresses } from './host-addresses';
import type { Link, Topology, TopologyNode } from './model';
import { checkPools } from './pools';
import { assignPorts } from './ports';
import { readSettings, statedFunctions, type Settings } from './settings';

export const DEFAULT_CAPACITY_BPS = 1e9;

export interface ImportOptions {
  /** Puts one host on each switch that has none. */
  addHosts?: boolean;
  /** For links whose file gives no capacity. */
  defaultCapacityBps?: number;
  /** It will join another topology, so its own shape and numbering get no notice. */
  isPart?: boolean;
}

function withoutGaps<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

/** Fields come in one order, so that equal topologies are equal as text. */
function finishNode(node: DraftNode, { parameters, limits }: Settings): TopologyNode {
  const { name, kind, label, ip, mac, subnet, x, y, latitude, longitude } = node;
  const functions = node.functions?.length ? [...new Set(node.functions)] : undefined;
  return withoutGaps({
    name,
    kind,
    label,
    ip,
    mac,
    subnet,
    functions,
    parameters,
    limits,
    x,
    y,
    latitude,
    longitude,
  });
}

function finishLink({ a, aPort, b, bPort, capacityBps, halfDuplex }: DraftLink): Link {
  const link = { a, aPort: aPort!, b, bPort: bPort!, capacityBps: capacityBps! };
  return halfDuplex ? { ...link, halfDuplex } : link;
}

/** The connected parts, largest first. */
function partsOf({ nodes, links }: Draft): string[][] {
  const unvisited = new Map(nodes.map(({ name }) => [name, [] as string[]]));
  for (const { a, b } of links) {
    unvisited.get(a)?.push(b);
    unvisited.get(b)?.push(a);
  }
  const parts: string[][] = [];
  for (const start of unvisited.keys()) {
    const part = new Set([start]);
    for (const name of part) {
      unvisited.get(name)?.forEach((neighbour) => part.add(neighbour));
      unvisited.delete(name);
    }
    parts.push([...part]);
  }
  return parts.sort((one, other) => other.length - one.length);
}

function remarkOnShape(draft: Draft, findings: Findings): void {
  if (draft.links.length === 0) return findings.warn('this topology has no links');
  const parts = partsOf(draft);
  for (const name of parts.slice(1).flat()) {
    findings.warn(
      `the network is in ${parts.length} parts, and these nodes cannot reach the largest`,
      quote(name),
    );
  }
  if (!draft.nodes.some(({ kind }) => kind === 'host')) {
    findings.assume(
      'this topology has no hosts, so a policy has no traffic to govern\n' +
        'choose "add hosts" (--add-hosts) to put one on each switch',
    );
  }
}

/** Fills the draft's gaps, the same way each time. The one way to a valid Topology. */
export function completeDraft(
  draft: Draft,
  options: ImportOptions,
  findings: Findings,
): Topology | undefined {
  const defaultCapacityBps = options.defaultCapacityBps ?? DEFAULT_CAPACITY_BPS;
  const defaulted = `links with no capacity were given ${formatRate(defaultCapacityBps)}`;
  for (const link of draft.links) {
    if (link.capacityBps !== undefined) continue;
    link.capacityBps = defaultCapacityBps;
    findings.assume(defaulted, quoteLink(link), link.at);
  }
  checkSize(draft.nodes.length, draft.links.length);
  if (options.addHosts) addHosts(draft, defaultCapacityBps, findings);
  checkDraft(draft, findings);
  const settings = readSettings(draft.nodes, findings);
  const functions = statedFunctions(draft.nodes, settings);
  const number = (): void => {
    assignPorts(draft.links, functions, findings);
    assignAddresses(draft.nodes, findings);
  };
  if (draft.expectsNumbering || options.isPart) findings.withoutNotices(number);
  else number();
  checkPools(draft.nodes, functions, findings);
  if (findings.failed) return undefined;
  if (!options.isPart) remarkOnShape(draft, findings);
  const nodes = draft.nodes.map((node, index) => finishNode(node, settings[index]));
  return { version: 1, nodes, links: draft.links.map(finishLink) };
}

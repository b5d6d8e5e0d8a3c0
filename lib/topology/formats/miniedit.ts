import { formatIp, parsePrefix } from '@/lib/common/addresses';
import { Attributes } from '../attributes';
import type { Draft, DraftNode, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, quoteLink, type Findings } from '../findings';
import { nameFromLabel } from '../names';
import { releaseRepeatedAddresses } from '../repeated-addresses';
import { checkJsonSize } from './census';
import {
  isJsonObject,
  itemsOf,
  peekAtJson,
  scalarText,
  type Item,
  type JsonObject,
} from './json-object';
import { locateEntries } from './json-syntax';
import { readNamedNodes, type NodeEntry } from './named-nodes';

const IMPAIRMENTS = ['delay', 'jitter', 'loss', 'max_queue_size'];

function option({ opts }: JsonObject, key: string): string | undefined {
  return (isJsonObject(opts) && scalarText(opts[key])) || undefined;
}

function entryOf({ fields, at }: Item, kind: string, findings: Findings): NodeEntry {
  const id = option(fields, 'hostname') ?? kind[0] + (scalarText(fields.number) ?? '');
  // People write a host's address after its name, to see it on the canvas.
  const name = nameFromLabel(id.replace(/[ (:-]\d+(\.\d+){3}.*/s, '')) || id;
  const attributes = new Attributes();
  attributes.set('name', name);
  attributes.set('kind', kind);
  for (const key of ['x', 'y']) attributes.set(key, scalarText(fields[key]) ?? '');
  if (kind === 'host') {
    for (const key of ['ip', 'mac']) attributes.set(key, option(fields, key) ?? '');
  }
  if (name !== id) {
    attributes.set('label', id);
    const example = `${quote(id)} as ${quote(name)}`;
    findings.assume('labels were made into names that a policy can use', example, at);
  }
  if (option(fields, 'switchType') === 'legacyRouter') {
    findings.assume('routers were read as switches', quote(name), at);
  }
  return { id, attributes, at };
}

/** As MiniEdit does: the base of the network, plus the host's number. */
function addDefaultIps(
  file: JsonObject,
  hosts: Item[],
  nodes: DraftNode[],
  findings: Findings,
): void {
  const ipBase = isJsonObject(file.application) ? scalarText(file.application.ipBase) : undefined;
  const base = parsePrefix(ipBase ?? '10.0.0.0/8');
  const taken = new Set(nodes.map(({ ip }) => ip));
  hosts.forEach(({ fields, at }, index) => {
    const number = Number(option(fields, 'nodeNum') ?? scalarText(fields.number));
    const node = nodes[index];
    if (node.ip !== undefined || !base || !Number.isInteger(number) || number < 1) return;
    const ip = formatIp(base.low + number);
    if (base.low + number > base.high || taken.has(ip)) return;
    node.ip = ip;
    const message = 'hosts with no IP address were given the one that MiniEdit would give';
    findings.assume(message, `${quote(node.name)} ${ip}`, at);
  });
}

function readEdge(link: Item, nodes: Map<string, DraftNode>, findings: Findings): Edge {
  const { fields, at } = link;
  const [a, b] = ['src', 'dest'].map((key) => {
    const id = scalarText(fields[key]);
    if (id === undefined) throw new Refusal(`this link has no ${key}`, at);
    const node = nodes.get(id);
    if (node) return node.name;
    throw new Refusal(`this link ends at ${quote(id)}, which is no host or switch`, at);
  });
  if (IMPAIRMENTS.some((key) => option(fields, key))) {
    const message = "links' delays, losses and queue sizes were left out";
    findings.assume(message, quoteLink({ a, b }), at);
  }
  const megabits = option(fields, 'bw');
  if (megabits === undefined) return { a, b, at, directed: false };
  if (!(Number(megabits) > 0)) {
    findings.error(
      `link ${quoteLink({ a, b })}: its bw, ${quote(megabits)}, is not a number of Mbit/s above zero\nwrite it like 10 or 2.5`,
      at,
    );
  }
  return { a, b, at, directed: false, capacityBps: Math.round(Number(megabits) * 1e6) };
}

function read(text: string, findings: Findings): Draft {
  checkJsonSize(text);
  const places = locateEntries(text);
  const file: JsonObject = JSON.parse(text);
  const [hosts, switches, links, controllers] = ['hosts', 'switches', 'links', 'controllers'].map(
    (key) => itemsOf(file, key, places),
  );
  for (const { fields, at } of controllers) {
    findings.assume('controllers were left out', quote(option(fields, 'hostname') ?? 'c0'), at);
  }
  const entries = [
    ...hosts.map((host) => entryOf(host, 'host', findings)),
    ...switches.map((item) => entryOf(item, 'switch', findings)),
  ];
  const byId = readNamedNodes(entries, findings);
  const nodes = [...byId.values()];
  if (findings.failed) return { nodes, links: [] };
  addDefaultIps(file, hosts, nodes, findings);
  releaseRepeatedAddresses(nodes, findings);
  const edges = links.map((link) => readEdge(link, byId, findings));
  return { nodes, links: linksOfEdges(edges, findings) };
}

function recognizes(text: string): boolean {
  const file = peekAtJson(text, /"switches"/);
  return file !== undefined && 'switches' in file && 'hosts' in file && !('nodes' in file);
}

export const miniedit: Format = { name: 'miniedit', recognizes, read };

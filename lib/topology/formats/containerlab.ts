import { Attributes, readLink } from '../attributes';
import { checkSize } from '../check-draft';
import type { Draft, DraftNode, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, type Findings } from '../findings';
import { MAX_YAML_BYTES } from '../limits';
import { releaseRepeatedAddresses } from '../repeated-addresses';
import { entriesOf, field, readLabNodes } from './containerlab-nodes';
import { expandVariables } from './containerlab-variables';
import { readYaml, type YamlValue } from './yaml';

/** In place of a node, these stand for the machine that the lab runs on. */
const OUTSIDE = new Set(['host', 'mgmt-net', 'macvlan']);

const EXAMPLE = 'write it like endpoints: ["a:eth1", "b:eth1"]';

interface Endpoint {
  node: string;
  port: string;
  ip?: string;
  mac?: string;
}

function readEndpoint(value: YamlValue, listedIp: string | undefined): Endpoint {
  const [briefNode, briefPort] = value.text?.split(/:(.*)/s) ?? [];
  const node = (field(value, 'node')?.text ?? briefNode)?.trim();
  if (!node) throw new Refusal(`this endpoint names no node\n${EXAMPLE}`, value.at);
  return {
    node,
    port: (field(value, 'interface')?.text ?? briefPort ?? '').trim(),
    ip: (field(value, 'ipv4')?.text ?? listedIp)?.split('/')[0] || undefined,
    mac: field(value, 'mac')?.text || undefined,
  };
}

function portOf({ port }: Endpoint, link: YamlValue, findings: Findings): string {
  const number = /(?<!\d)\d+$/.exec(port)?.[0] ?? '';
  if (number !== '' && !/(^|-)eth\d+$/.test(port)) {
    const message = "ports were numbered as their interfaces' names end";
    findings.assume(message, `${quote(port)} as ${Number(number)}`, link.at);
  }
  return number;
}

function takeAddresses(node: DraftNode, end: Endpoint, link: YamlValue, findings: Findings): void {
  for (const key of ['ip', 'mac'] as const) {
    const address = end[key];
    if (address === undefined) continue;
    if (node.kind === 'host' && (node[key] ??= address) === address) continue;
    const message = "addresses of switches' interfaces, and a host's further ones, were left out";
    findings.assume(message, quote(address), link.at);
  }
}

function readEdge(link: YamlValue, nodes: Map<string, DraftNode>, findings: Findings): Edge[] {
  const { at } = link;
  const only = field(link, 'endpoint');
  const listed = only ? [only] : field(link, 'endpoints')?.items;
  if (!listed || (!only && listed.length !== 2)) {
    findings.error(`a link needs two endpoints\n${EXAMPLE}`, at);
    return [];
  }
  const ips = field(link, 'ipv4')?.items;
  const ends = listed.map((end, index) => readEndpoint(end, ips?.[index]?.text));
  const strangers = ends.filter(({ node }) => !nodes.has(node));
  const unknown = strangers.find(({ node }) => !OUTSIDE.has(node));
  if (unknown) {
    findings.error(`this link ends at ${quote(unknown.node)}, which is not among the nodes`, at);
    return [];
  }
  if (only || strangers.length > 0) {
    const example = ends.map(({ node, port }) => quote(`${node}:${port}`)).join(' – ');
    findings.assume('links with only one end in the lab were left out', example, at);
    return [];
  }

  const attributes = new Attributes();
  for (const section of ['labels', 'vars']) {
    for (const [key, { text = '' }] of field(link, section)?.entries ?? []) {
      attributes.set(key, text);
    }
  }
  attributes.set('aport', portOf(ends[0], link, findings));
  attributes.set('bport', portOf(ends[1], link, findings));
  for (const end of ends) takeAddresses(nodes.get(end.node)!, end, link, findings);
  const [a, b] = ends.map(({ node }) => nodes.get(node)!.name);
  return [{ ...readLink({ a, b, at }, attributes, findings), directed: false }];
}

function read(text: string, findings: Findings): Draft {
  if (text.length > MAX_YAML_BYTES) {
    throw new Refusal(`this file is larger than the limit for YAML, ${MAX_YAML_BYTES / 1e6} MB`);
  }
  const root = readYaml(expandVariables(text, findings));
  const topology = entriesOf(root, 'a containerlab file').get('topology') ?? root;
  const links = entriesOf(topology, 'topology').get('links');
  if (links?.text !== undefined || links?.entries) {
    throw new Refusal('topology.links must be a list, with "- " before each link', links.at);
  }
  checkSize(0, links?.items?.length ?? 0);
  const byName = readLabNodes(topology, findings);
  const edges = (links?.items ?? []).flatMap((link) => readEdge(link, byName, findings));
  const nodes = [...byName.values()];
  releaseRepeatedAddresses(nodes, findings);
  return { nodes, links: linksOfEdges(edges, findings) };
}

export const containerlab: Format = {
  name: 'containerlab',
  recognizes: (text) => /^ *["']?topology["']? *:[ \t]*($|[#&{])/m.test(text),
  read,
};

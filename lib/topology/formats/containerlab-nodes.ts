import { Attributes, readNode } from '../attributes';
import { checkSize } from '../check-draft';
import type { DraftNode } from '../draft';
import { Refusal, quote, type Findings } from '../findings';
import { MAX_FILE_BYTES } from '../limits';
import type { YamlValue } from './yaml';

const BRIDGES = /^(ovs-)?bridge$/;
const MACHINES = /^(linux|host|ext-container|k8s-kind|generic_vm|keysight_.*|spirent_.*)$/;
const ROUTING_WORDS =
  /(?<![a-z])(frr|frrouting|quagga|bird|gobgp|vyos|openvswitch|ovs|routers?|switch(es)?|leaf|spines?)(?![a-z])/i;

/** The labels by which containerlab's own editor and graph place a node. */
const GRAPH_LABELS = new Map([
  ['graph-posX', 'x'],
  ['graph-posY', 'y'],
  ['graph-geoCoordinateLat', 'latitude'],
  ['graph-geoCoordinateLng', 'longitude'],
]);

/** Of a mapping that may be absent or null. */
export function entriesOf(value: YamlValue | undefined, what: string): Map<string, YamlValue> {
  if (value?.text === undefined && !value?.items) return value?.entries ?? new Map();
  throw new Refusal(`${what} must be a mapping, with "key: value" on each line`, value.at);
}

export const field = (value: YamlValue | undefined, key: string): YamlValue | undefined =>
  value?.entries?.get(key);

const firstText = (levels: (YamlValue | undefined)[], key: string): string | undefined =>
  levels.map((level) => field(level, key)?.text).find((text) => text);

/** What a node inherits from, nearest first: itself, its group, its kind and the defaults. */
function levelsOf(node: YamlValue, topology: YamlValue): (YamlValue | undefined)[] {
  const defaults = field(topology, 'defaults');
  const group = field(field(topology, 'groups'), firstText([node, defaults], 'group') ?? '');
  const kind = field(field(topology, 'kinds'), firstText([node, group, defaults], 'kind') ?? '');
  return [node, group, kind, defaults];
}

function guessKind(
  name: string,
  levels: (YamlValue | undefined)[],
  findings: Findings,
): 'switch' | 'host' {
  const kind = firstText(levels, 'kind')?.toLowerCase() ?? 'linux';
  if (BRIDGES.test(kind)) return 'switch';
  const example = `${quote(name)} (${quote(kind)})`;
  if (!MACHINES.test(kind)) {
    findings.assume('nodes that run a network operating system were read as switches', example);
    return 'switch';
  }
  // "leaf1-client" is no switch, so only a name's last word counts.
  const lastWord = name.split(/[-_.]/).findLast((word) => /\D/.test(word));
  const hints = [lastWord, firstText(levels, 'group'), firstText(levels, 'image')];
  if (kind === 'linux' && hints.some((hint) => ROUTING_WORDS.test(hint ?? ''))) {
    const message =
      'Linux nodes whose name, group or image suggests a router were read as switches';
    findings.assume(message, quote(name));
    return 'switch';
  }
  findings.assume('Linux nodes and other machines were read as hosts', example);
  return 'host';
}

/** The commands are only searched for the addresses that they would set. */
function addressesInCommands(node: DraftNode, commands: YamlValue[], findings: Findings): void {
  const patterns = [
    ['ip', /^ip (?:-4 )?a\w* add (?:dev \S+ )?(\d+(?:\.\d+){3})\b(?!.* dev lo\b)/],
    ['mac', /^ip l\w* set (?:dev )?\S+ address ([\da-f]{2}(?::[\da-f]{2}){5})\b/i],
  ] as const;
  for (const { text = '', at } of commands) {
    for (const [key, pattern] of patterns) {
      const address = pattern.exec(text)?.[1];
      if (address === undefined || node[key] !== undefined) continue;
      node[key] = address;
      const message = 'addresses were taken from "ip" commands, which were not run';
      findings.assume(message, `${quote(node.name)} ${address}`, at);
    }
  }
}

/** By the name in the file. */
export function readLabNodes(topology: YamlValue, findings: Findings): Map<string, DraftNode> {
  const entries = entriesOf(field(topology, 'nodes'), 'topology.nodes');
  checkSize(entries.size, 0);
  const nodes = new Map<string, DraftNode>();
  let length = 0;
  for (const [name, value] of entries) {
    entriesOf(value, `node ${quote(name)}`);
    const levels = levelsOf(value, topology);
    const attributes = new Attributes();
    for (const level of levels.toReversed()) {
      for (const key of ['labels', 'kind', 'group', 'image']) {
        length += field(level, key)?.length ?? 0;
      }
      if (length > MAX_FILE_BYTES) {
        const message = `what the nodes inherit comes to more than ${MAX_FILE_BYTES / 1e6} MB`;
        throw new Refusal(message, value.at);
      }
      for (const [key, { text = '' }] of field(level, 'labels')?.entries ?? []) {
        const known = key.startsWith('merlin.')
          ? key.slice('merlin.'.length)
          : GRAPH_LABELS.get(key);
        if (known) attributes.set(known, text);
      }
    }
    if (!attributes.get('kind', 'type')) attributes.set('kind', guessKind(name, levels, findings));
    const node = readNode(name, attributes, value.at, findings);
    if (node.kind === 'host')
      addressesInCommands(node, field(value, 'exec')?.items ?? [], findings);
    nodes.set(name, node);
  }
  return nodes;
}

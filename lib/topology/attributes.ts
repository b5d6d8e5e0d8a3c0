import type { Position } from '@/lib/common/diagnostic';
import { formatRate, parseRate } from '@/lib/common/rates';
import type { DraftLink, DraftNode } from './draft';
import { applyExactText } from './exact-text';
import { quote, quoteLink, type Findings } from './findings';
import type { NodeKind } from './model';
import { MAX_SPEED_LENGTH, speedInText } from './speeds';

/** The attributes of a node or edge in a general graph format. `src_port` and `srcPort` are one. */
export class Attributes {
  private readonly values: Map<string, string>;

  constructor(defaults?: Attributes) {
    this.values = new Map(defaults?.values);
    // It is one node's own text.
    this.values.delete('exact');
  }

  /** Keeps only what some reader asks for, so that copying defaults stays cheap. */
  set(key: string, value: string): void {
    const plain = key.toLowerCase().replace(/[-_\s]/g, '');
    if (KNOWN_KEYS.has(plain)) this.values.set(plain, value.trim());
  }

  /** The first of these that is not blank. */
  get(...keys: Key[]): string | undefined {
    return keys.map((key) => this.values.get(key)).find((value) => value);
  }
}

const NODE_KEYS = ['name', 'label', 'kind', 'type', 'function', 'functions', 'hyperedge'] as const;
const ADDRESS_KEYS = ['ip', 'mac', 'subnet'] as const;
const SETTING_KEYS = ['parameters', 'maxrules', 'maxqueues'] as const;
const PLACE_KEYS = ['pos', 'x', 'y', 'latitude', 'lat', 'longitude', 'lon'] as const;
const A_PORT_KEYS = ['aport', 'srcport', 'sport', 'tailport'] as const;
const B_PORT_KEYS = ['bport', 'dstport', 'dport', 'headport'] as const;
const CAPACITY_KEYS = ['capacitybps', 'linkspeedraw', 'capacity', 'bandwidth', 'speed'] as const;
const SPEED_TEXT_KEYS = ['linklabel', 'linktype', 'label'] as const;
const KEYS = [
  ...NODE_KEYS,
  ...ADDRESS_KEYS,
  ...SETTING_KEYS,
  ...PLACE_KEYS,
  ...A_PORT_KEYS,
  ...B_PORT_KEYS,
  ...CAPACITY_KEYS,
  ...SPEED_TEXT_KEYS,
  'halfduplex',
  'exact',
] as const;
type Key = (typeof KEYS)[number];
const KNOWN_KEYS = new Set<string>(KEYS);

const KINDS: [NodeKind, RegExp][] = [
  ['host', /^(host|server|oob-server)$/i],
  ['middlebox', /^(middlebox|mbox)$/i],
  ['switch', /^(switch|router|leaf|spine|superspine|exit|internet|oob-switch)$/i],
];

export function isTrue(text: string | undefined): boolean {
  return /^(true|yes|1)$/i.test(text ?? '');
}

function readKind(name: string, attributes: Attributes, findings: Findings): NodeKind {
  const stated = attributes.get('kind', 'type', 'function') ?? '';
  const known = KINDS.find(([, pattern]) => pattern.test(stated));
  if (known) return known[0];
  if (/^(h|host)[-_]?\d+$/i.test(name)) {
    findings.assume('nodes with no known kind and a name like h1 were read as hosts', quote(name));
    return 'host';
  }
  const example = stated === '' ? quote(name) : `${quote(name)} (${quote(stated)})`;
  findings.assume('nodes with no known kind were read as switches', example);
  return 'switch';
}

function readCoordinates(node: DraftNode, attributes: Attributes, findings: Findings): void {
  const read = (text: string | undefined, limit = Number.MAX_VALUE): number | undefined => {
    if (text === undefined) return undefined;
    if (Math.abs(Number(text)) <= limit) return Number(text);
    const example = `${quote(node.name)} (${quote(text)})`;
    findings.warn(
      'coordinates that are out of range or no numbers were left out',
      example,
      node.at,
    );
    return undefined;
  };
  // In Graphviz's pos, y grows upward. NetworkX writes it as (1, 2) or [1 2].
  const pos = (attributes.get('pos') ?? '').replace(/[!()[\]]/g, '').trim();
  const [posX, posY] = pos.split(pos.includes(',') ? ',' : /\s+/).map((part) => part || undefined);
  const upward = read(posY);
  node.x = read(attributes.get('x') ?? posX);
  node.y = read(attributes.get('y')) ?? (upward && -upward);
  node.latitude = read(attributes.get('latitude', 'lat'), 90);
  node.longitude = read(attributes.get('longitude', 'lon'), 180);
}

/** Other text is kept, for the message that refuses it. `1.000` could be one or a thousand. */
function readCount(text: string | undefined): number | string | undefined {
  return /^\d+(\.0)?$/.test(text ?? '') ? Number(text) : text;
}

export function readNode(
  name: string,
  attributes: Attributes,
  at: Position | undefined,
  findings: Findings,
): DraftNode {
  const kind = readKind(name, attributes, findings);
  const functions = attributes.get('functions')?.split(/[\s,;]+/);
  const node: DraftNode = {
    name,
    kind,
    label: attributes.get('label'),
    ip: attributes.get('ip'),
    mac: attributes.get('mac'),
    subnet: attributes.get('subnet'),
    functions: functions?.filter((word) => word !== ''),
    parametersText: attributes.get('parameters'),
    limits: {
      rules: readCount(attributes.get('maxrules')),
      queues: readCount(attributes.get('maxqueues')),
    },
    at,
  };
  const prefixed = /^([\d.]+)\/\d+$/.exec(node.ip ?? '');
  if (prefixed) {
    findings.assume('prefix lengths after IP addresses were left out', quote(prefixed[0]), at);
    node.ip = prefixed[1];
  }
  readCoordinates(node, attributes, findings);
  const exact = attributes.get('exact');
  if (exact !== undefined) applyExactText(node, exact, findings);
  return node;
}

/** `3`, `swp3` and `eth3` are all port 3. Any other name leaves the port to be assigned. */
function readPort(text: string | undefined): number | undefined {
  const match = /^(?:swp|eth|port|p)?(-?\d+)$/i.exec(text ?? '');
  return match ? Number(match[1]) : undefined;
}

function readCapacity(
  link: DraftLink,
  attributes: Attributes,
  findings: Findings,
): number | undefined {
  const stated = attributes.get(...CAPACITY_KEYS);
  const exact = stated && stated.length <= MAX_SPEED_LENGTH ? parseRate(stated) : undefined;
  if (exact !== undefined) {
    if (!attributes.get('capacitybps', 'linkspeedraw') && Number.isFinite(Number(stated))) {
      findings.assume('capacities with no unit were read as bit/s', stated, link.at);
    }
    return exact;
  }
  const texts = stated === undefined ? SPEED_TEXT_KEYS.map((key) => attributes.get(key)) : [stated];
  for (const text of texts) {
    const bps = text === undefined || text.startsWith('-') ? undefined : speedInText(text);
    if (text === undefined || bps === undefined) continue;
    const example = `${quote(text)} as ${formatRate(bps)}`;
    findings.assume('capacities were read from descriptions', example, link.at);
    return bps;
  }
  if (stated !== undefined) {
    findings.error(
      `link ${quoteLink(link)}: ${quote(stated)} is not a capacity\nwrite it like 100Mbps or 2.5Gbps`,
      link.at,
    );
  }
  return undefined;
}

export function readLink(ends: DraftLink, attributes: Attributes, findings: Findings): DraftLink {
  return {
    ...ends,
    aPort: readPort(attributes.get(...A_PORT_KEYS)),
    bPort: readPort(attributes.get(...B_PORT_KEYS)),
    capacityBps: readCapacity(ends, attributes, findings),
    halfDuplex: isTrue(attributes.get('halfduplex')),
  };
}

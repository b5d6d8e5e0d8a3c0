import { formatRate, parseRateUnit } from '@/lib/common/rates';
import { listOf } from '@/lib/common/words';
import type { PolicyField } from '@/lib/packets/fields';
import type { Topology } from '@/lib/topology/model';
import type { Token } from '../lexer';
import { printName } from '../names';
import { NAMED_VALUES, POLICY_FIELDS, PREDEFINED_SETS, RATE_UNITS } from '../vocabulary';
import type { Expectation } from './expectation';

export interface Choice {
  /** As it is written in a policy. */
  label: string;
  detail: string;
  /** Another name to find it by, such as the host of an address. */
  alias?: string;
}

const MEANINGS: Record<string, string> = {
  'eth.src': 'source MAC address',
  'eth.dst': 'destination MAC address',
  'eth.type': 'EtherType',
  'vlan.id': 'VLAN',
  'vlan.pcp': 'VLAN priority',
  'ip.src': 'source address',
  'ip.dst': 'destination address',
  'ip.proto': 'protocol',
  'ip.dscp': 'DiffServ code point',
  'tcp.src': 'source port',
  'tcp.dst': 'destination port',
  'udp.src': 'source port',
  'udp.dst': 'destination port',
  'icmp.type': 'ICMP type',
  payload: 'contains a text',
  true: 'every packet',
  false: 'no packet',
  drop: 'no path',
  foreach: 'a rate for each pair',
  forall: 'a rate that pairs share',
  cross: 'each with each',
  distinct: 'each with each',
  zip: 'first with first, and so on',
  at: 'the rates of the loop',
  min: 'guarantee',
  max: 'cap',
  weight: 'share of a sum',
};

const KNOWN_NUMBERS: Record<string, Record<string, number>> = {
  tcp: { ftp: 21, ssh: 22, telnet: 23, smtp: 25, dns: 53, http: 80, https: 443, rsync: 873 },
  udp: { dns: 53, dhcp: 67, ntp: 123, snmp: 161, quic: 443, rtp: 5004, sip: 5060 },
  icmp: { 'echo reply': 0, unreachable: 3, 'echo request': 8, 'time exceeded': 11 },
};

const word = (label: string): Choice => ({ label, detail: MEANINGS[label] ?? '' });
const named = (name: string, detail: string): Choice => ({ label: printName(name), detail });
const aliased = (label: string, alias: string): Choice => ({ label, detail: alias, alias });

function values(field: PolicyField, { nodes }: Pick<Topology, 'nodes'>): Choice[] {
  const names = NAMED_VALUES[field];
  if (names) return Array.from(names, ([label, value]) => ({ label, detail: `${value}` }));
  const [protocol, part] = field.split('.');
  if (Object.hasOwn(KNOWN_NUMBERS, protocol))
    return Object.entries(KNOWN_NUMBERS[protocol]).map(([name, at]) => aliased(`${at}`, name));
  if (part !== 'src' && part !== 'dst') return [];
  return nodes.flatMap(({ kind, name, ip, subnet, mac }) => {
    const addresses = kind !== 'host' ? [] : protocol === 'eth' ? [mac] : [ip, subnet];
    return addresses.flatMap((address) => (address ? aliased(address, name) : []));
  });
}

/** The names that stand before `mark`. */
function defined(tokens: Token[], mark: ':' | ':=', detail: string): Choice[] {
  return tokens
    .filter(({ kind }, at) => ['word', 'string'].includes(kind) && tokens[at + 1]?.kind === mark)
    .map(({ text }) => named(text, detail));
}

function locations(tokens: Token[], { nodes }: Pick<Topology, 'nodes'>, only?: 'host'): Choice[] {
  const isWanted = (kind: string): boolean => !only || kind === only;
  return [
    ...defined(tokens, ':=', 'set'),
    ...Object.entries(PREDEFINED_SETS).flatMap(([name, kind]) =>
      isWanted(kind) ? named(name, `every ${kind}`) : [],
    ),
    ...nodes
      .filter(({ kind }) => isWanted(kind))
      .map(({ name, kind, label }) => ({
        ...named(name, label ? `${kind}, ${label}` : kind),
        alias: label,
      })),
  ];
}

function functions({ nodes }: Pick<Topology, 'nodes'>): Choice[] {
  const offering = nodes.filter((node) => node.functions?.length);
  return [...new Set(offering.flatMap((node) => node.functions!))].map((name) => {
    const places = offering.filter((node) => node.functions!.includes(name));
    return named(
      name,
      `function on ${listOf(
        places.map((node) => node.name),
        2,
      )}`,
    );
  });
}

function unit(label: string): Choice {
  const inBits = formatRate(parseRateUnit(label)!.bps);
  return { label, detail: inBits === `1 ${label}` ? '' : inBits };
}

/** All that meets an expectation, in a policy with these tokens. */
export function choicesFor(
  expected: Expectation,
  tokens: Token[],
  topology: Pick<Topology, 'nodes'> = { nodes: [] },
): Choice[] {
  switch (expected.kind) {
    case 'words':
      return expected.words.map(word);
    case 'field':
      return [...POLICY_FIELDS, 'payload', 'true', 'false'].map(word);
    case 'value':
      return values(expected.field, topology);
    case 'unit':
      return RATE_UNITS.map(unit);
    case 'statement':
      return defined(tokens, ':', 'statement');
    case 'member':
      return locations(tokens, topology);
    case 'host':
      return locations(tokens, topology, 'host');
    case 'path':
      return [
        ...functions(topology),
        ...locations(tokens, topology),
        ...expected.variables.map((name, at) => named(name, at ? 'destination' : 'source')),
        ...expected.words.map(word),
      ];
  }
}

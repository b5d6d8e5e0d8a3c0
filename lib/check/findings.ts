import { formatIp, formatMac } from '@/lib/common/addresses';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE, IP_PROTO } from '@/lib/packets/fields';
import { printString } from '@/lib/policy/names';
import { hopsOf, type Journey } from './network/journey';
import type { Device } from './network/wiring';
import type { FrameSet } from './symbolic/frame-sets';
import { PLAIN_FIELDS, type Frame, type Frames, type PlainField } from './symbolic/frames';

export const MAX_FINDINGS = 20;

export type FindingKind =
  /** A device would refuse its config. */
  | 'refused'
  | 'overbooked'
  | 'lost'
  | 'let-through'
  | 'wrong-host'
  | 'changed'
  | 'path'
  | 'loop'
  | 'duplicate'
  | 'ambiguous'
  | 'guarantee'
  | 'cap'
  | 'counter'
  | 'arp'
  | 'too-intricate';

export interface Example {
  from: string;
  /** As a predicate. A field that is left out is 0. */
  packet: string;
  /** It shows the fault when its sender skips its own filters. */
  unfiltered: boolean;
  path: string[];
}

export interface Finding {
  kind: FindingKind;
  statement?: string;
  cause: string;
  /** Missing where no packet is needed to show the fault. */
  example?: Example;
}

/** How some frames were sent. */
export interface Sending {
  sender: Device;
  frame: Frame;
  unfiltered: boolean;
  /** The destination MAC address that an example should have, if it can. */
  mac?: number;
}

export interface Fault {
  kind: FindingKind;
  cause: string;
  statement?: number;
  /** The frames that show it, if not all those of the journey. */
  set?: FrameSet;
}

const MOST_STOPS_SHOWN = 30;

/** For people: the cause, then the packet and its path. */
export function describeFinding({ statement, cause, example }: Finding): string {
  const lines = [statement === undefined ? cause : `${statement}: ${cause}`];
  if (example) {
    const { from, packet, unfiltered, path } = example;
    const stops = path.length > MOST_STOPS_SHOWN ? [...path.slice(0, MOST_STOPS_SHOWN), '…'] : path;
    lines.push(`${from} sends${unfiltered ? ', past its own filters,' : ''} ${packet}`);
    lines.push(`it goes ${stops.join(' → ')}`);
  }
  return lines.join('\n');
}

/** Keeps one finding of each kind for each statement and place. */
export class Findings {
  readonly all: Finding[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly frames: Frames,
    private readonly statements: readonly { name: string }[],
  ) {}

  get isFull(): boolean {
    return this.all.length >= MAX_FINDINGS;
  }

  note(kind: FindingKind, cause: string): void {
    if (!this.isFull) this.all.push({ kind, cause });
  }

  add({ kind, cause, statement, set }: Fault, sending: Sending, journey: Journey): void {
    const key = `${kind} ${statement} ${journey.at.index}`;
    if (this.isFull || this.seen.has(key)) return;
    this.seen.add(key);
    const stops = [...hopsOf(journey)].flatMap(({ out }) => (out ? [out.peer.device] : []));
    const example = {
      from: sending.sender.node.name,
      packet: this.describePacket(sending, set ?? journey.set),
      unfiltered: sending.unfiltered && (sending.sender.host?.filters.length ?? 0) > 0,
      path: [sending.sender, ...stops].map(({ node }) => node.name),
    };
    const name = statement === undefined ? undefined : this.statements[statement]?.name;
    this.all.push({ kind, statement: name, cause, example });
  }

  /** Prefers an everyday packet: untagged TCP, to the right MAC address. */
  private describePacket({ frame, mac }: Sending, set: FrameSet): string {
    const { sets, words, tagged, ip, any } = this.frames;
    const { headers, tags } = frame;
    const liked = [
      sets.subtract(set, tagged),
      mac === undefined ? set : words.equal(headers.eth_dst, mac),
      ip,
      words.equal(any.headers.eth_type, ETH_TYPE.ipv6),
      words.equal(headers.ip_proto, IP_PROTO.tcp),
      words.equal(headers.arp_op, 1),
    ];
    for (const one of liked) if (sets.intersect(set, one) !== EMPTY) set = sets.intersect(set, one);
    const member = sets.leastMember(set);
    const valueOf = (field: PlainField): number => words.valueIn(headers[field], member);

    const tests = PLAIN_FIELDS.filter((field) => isPresent(field, valueOf)).flatMap((field) => {
      const value = valueOf(field);
      const isShown = value !== 0 || /^(eth_|ip_src|ip_dst)/.test(field);
      return isShown ? [`${field.replace('_', '.')} = ${formatValue(field, value)}`] : [];
    });
    if (sets.hasMember(tagged, member)) {
      const { vlan_vid, vlan_pcp } = tags[0];
      tests.push(`vlan.id = ${words.valueIn(vlan_vid, member) % 2 ** 12}`);
      tests.push(`vlan.pcp = ${words.valueIn(vlan_pcp, member)}`);
    }
    for (const text of sets.textsOf(member)) tests.push(`payload contains ${printString(text)}`);
    return tests.join(' and ');
  }
}

function isPresent(field: PlainField, valueOf: (field: PlainField) => number): boolean {
  const [protocol] = field.split('_');
  if (protocol === 'eth') return true;
  if (protocol === 'arp') return valueOf('eth_type') === ETH_TYPE.arp;
  if (valueOf('eth_type') !== ETH_TYPE.ipv4) return false;
  return protocol === 'ip' || valueOf('ip_proto') === IP_PROTO[protocol as keyof typeof IP_PROTO];
}

function formatValue(field: PlainField, value: number): string {
  if (/^(eth_(src|dst)|arp_.ha)$/.test(field)) return formatMac(value);
  if (/^(ip_(src|dst)|arp_.pa)$/.test(field)) return formatIp(value);
  return field === 'eth_type' ? `0x${value.toString(16).padStart(4, '0')}` : String(value);
}

import { LimitExceeded } from '@/lib/common/limit';
import { PacketSpace } from '@/lib/packets/packet-space';
import { parseLonePredicate } from '@/lib/policy/parse/lone-predicate';
import { Reporter } from '@/lib/policy/reporter';
import { packetsOf } from '@/lib/policy/resolve/packets';
import { forEachAtom, type Predicate } from '@/lib/policy/syntax';
import type { FunctionParameters } from '@/lib/topology/model';
import { casesOf, ofPlainIp } from '../cases';
import type { FunctionProgram } from '../config';

export type Filter = Pick<FunctionProgram, 'cases' | 'dropsOthers'>;

/** A function sees addresses as they are, which after a NAT are no host's. */
const RAW_ADDRESSES = { test: (): undefined => undefined };

/** The predicate, or what is wrong with it. */
function read(key: string, text: string): Predicate | string {
  const reporter = new Reporter(text);
  const predicate = parseLonePredicate(reporter);
  if (!predicate) {
    const { column, message } = reporter.diagnostics[0];
    return `its "${key}", at column ${column}: ${message.replace('the policy ends', 'it ends')}`;
  }
  let fault: string | undefined;
  forEachAtom(predicate, (atom) => {
    if (atom.kind === 'test' && /^(eth|vlan)\./.test(atom.field))
      fault ??= `its "${key}" tests ${atom.field}, but a function reads only IPv4 packets\ntest ip, tcp, udp or icmp fields, or the payload`;
  });
  return fault ?? predicate;
}

/** What a function's parameters have it drop, or what is wrong with them. */
export function filterOf({ texts = [], deny, allow }: FunctionParameters): Filter | string {
  const denied = read('deny', deny ?? 'false');
  const allowed = read('allow', allow ?? 'true');
  if (typeof denied === 'string') return denied;
  if (typeof allowed === 'string') return allowed;
  const parts: Predicate[] = [
    ...texts.map((text) => ({ kind: 'payload', text }) as const),
    denied,
    { kind: 'not', of: allowed },
  ];
  const sought = new Set<string>();
  for (const part of parts)
    forEachAtom(part, (atom) => atom.kind === 'payload' && sought.add(atom.text));

  try {
    const space = new PacketSpace([...sought]);
    const dropped = packetsOf({ kind: 'or', parts }, space, RAW_ADDRESSES);
    const cases = casesOf(space, [ofPlainIp(space, dropped)]).map(({ match, texts, set }) => ({
      match,
      texts,
      drops: set === 0,
    }));
    if (!cases.at(-1)!.drops) cases.pop();
    return { cases, dropsOthers: space.has(dropped, {}) };
  } catch (error) {
    if (error instanceof LimitExceeded)
      return 'its predicates are too intricate to turn into rules';
    throw error;
  }
}

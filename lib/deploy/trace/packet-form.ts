import type { Diagnostic } from '@/lib/common/diagnostic';
import { parseLonePredicate } from '@/lib/policy/parse/lone-predicate';
import { Reporter } from '@/lib/policy/reporter';

const PROTOCOL_TESTS = {
  tcp: 'ip.proto = tcp',
  udp: 'ip.proto = udp',
  icmp: 'ip.proto = icmp',
  arp: 'eth.type = arp',
};

export type Protocol = keyof typeof PROTOCOL_TESTS | 'other';

/** A packet's predicate, in the parts that a form has. Any text may be empty. */
export interface PacketForm {
  protocol: Protocol;
  srcPort: string;
  dstPort: string;
  /** A predicate. */
  more: string;
}

export const hasPorts = (protocol: Protocol): boolean => protocol === 'tcp' || protocol === 'udp';

export function predicateOf(form: PacketForm): string {
  const { protocol } = form;
  const more = form.more.trim();
  if (protocol === 'other') return more || 'true';
  const ports = Object.entries({ src: form.srcPort.trim(), dst: form.dstPort.trim() })
    .filter(([, port]) => port && hasPorts(protocol))
    .map(([side, port]) => `${protocol}.${side} = ${port}`);
  // A comment would take the bracket with it.
  const rest = more ? [`(${more}${more.includes('#') ? '\n' : ''})`] : [];
  return [PROTOCOL_TESTS[protocol], ...ports, ...rest].join(' and ');
}

/** The first thing that is wrong with a predicate's syntax or values. */
export function faultOfPredicate(text: string): Diagnostic | undefined {
  const reporter = new Reporter(text);
  return parseLonePredicate(reporter) ? undefined : firstFault(reporter);
}

export function firstFault({ diagnostics }: Reporter): Diagnostic {
  const fault = diagnostics.find(({ severity }) => severity === 'error')!;
  return { ...fault, message: fault.message.replace('the policy ends', 'the predicate ends') };
}

const PARTS =
  /^(?:ip\.proto = (tcp|udp|icmp)|eth\.type = arp)(?: and \1\.src = (\d+))?(?: and \1\.dst = (\d+))?(?: and \((.+)\))?$/s;

/** Undoes `predicateOf`. Any other predicate is left whole. */
export function formOf(predicate: string): PacketForm {
  const [parts, protocol = 'arp', srcPort = '', dstPort = '', more = ''] =
    PARTS.exec(predicate) ?? [];
  if (parts && (!more || !faultOfPredicate(more)))
    return { protocol: protocol as Protocol, srcPort, dstPort, more: more.trim() };
  return {
    protocol: 'other',
    srcPort: '',
    dstPort: '',
    more: predicate === 'true' ? '' : predicate,
  };
}

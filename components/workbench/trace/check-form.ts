import { MAX_PREDICATE_LENGTH } from '@/lib/api/trace';
import { formatCount } from '@/lib/common/words';
import {
  faultOfPredicate,
  hasPorts,
  predicateOf,
  type PacketForm,
} from '@/lib/deploy/trace/packet-form';
import { didYouMean, nearest } from '@/lib/policy/reporter';

export interface TraceFields extends PacketForm {
  from: string;
  to: string;
}

export interface FormFault {
  field: keyof TraceFields;
  message: string;
}

export const LABELS: Record<keyof TraceFields, string> = {
  from: 'From',
  to: 'To',
  protocol: 'Protocol',
  srcPort: 'Source port',
  dstPort: 'Destination port',
  more: 'Other fields',
};

function checkHost(name: string, hosts: string[]): string | undefined {
  if (name === '') return 'choose a host';
  if (hosts.includes(name)) return undefined;
  return `there is no host called ${name}${didYouMean(nearest(name, hosts))}`;
}

function checkPort(text: string): string | undefined {
  const isPort = /^\d{0,5}$/.test(text.trim()) && Number(text) <= 65535;
  return isPort ? undefined : 'give a number from 0 to 65535, or leave it empty';
}

function checkMore(fields: TraceFields): string | undefined {
  if (predicateOf(fields).length > MAX_PREDICATE_LENGTH)
    return `a predicate has at most ${formatCount(MAX_PREDICATE_LENGTH)} characters`;
  const fault = fields.more.trim() === '' ? undefined : faultOfPredicate(fields.more);
  return fault && `at column ${fault.column}, ${fault.message}`;
}

/** The first field that is wrong. Whether any packet matches them all is for the server to say. */
export function checkForm(fields: TraceFields, hosts: string[]): FormFault | undefined {
  const port = (text: string): string | undefined =>
    hasPorts(fields.protocol) ? checkPort(text) : undefined;
  const faults: [keyof TraceFields, string | undefined][] = [
    ['from', checkHost(fields.from, hosts)],
    ['to', checkHost(fields.to, hosts)],
    ['to', fields.from === fields.to ? 'choose two different hosts' : undefined],
    ['srcPort', port(fields.srcPort)],
    ['dstPort', port(fields.dstPort)],
    ['more', checkMore(fields)],
  ];
  const [field, message] = faults.find(([, fault]) => fault) ?? [];
  return field && { field, message: `${LABELS[field]}: ${message}` };
}

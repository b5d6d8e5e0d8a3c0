import { ArrowLeftRight } from 'lucide-react';
import {
  useId,
  useMemo,
  useState,
  type AriaAttributes,
  type FormEvent,
  type ReactNode,
} from 'react';
import { formOf, hasPorts, predicateOf, type Protocol } from '@/lib/deploy/trace/packet-form';
import type { TraceQuery } from '@/lib/deploy/trace/report';
import type { Topology } from '@/lib/topology/model';
import { Button, IconButton } from '@/components/ui/button';
import { Field, Input, Select } from '@/components/ui/fields';
import { NameChoice, type NameChoiceProps } from '@/components/ui/name-choice';
import { checkForm, LABELS, type FormFault, type TraceFields } from './check-form';

const PROTOCOLS: Record<Protocol, string> = {
  tcp: 'TCP',
  udp: 'UDP',
  icmp: 'ICMP',
  arp: 'ARP',
  other: 'Other',
};

interface TraceFormProps {
  topology: Topology;
  /** What is traced. The fields take it whenever it changes. */
  query: TraceQuery | undefined;
  onTrace: (query: TraceQuery) => void;
  /** Beside the button. */
  children: ReactNode;
}

function fieldsOf(query: TraceQuery | undefined, hosts: string[]): TraceFields {
  const { from = hosts[0] ?? '', to = hosts[1] ?? '', packet = 'ip.proto = tcp' } = query ?? {};
  return { from, to, ...formOf(packet) };
}

export function TraceForm({ topology, query, onTrace, children }: TraceFormProps): ReactNode {
  const hosts = useMemo(
    () => topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name),
    [topology],
  );
  const key = JSON.stringify(query);
  const [edit, setEdit] = useState<{ key: string; fields: TraceFields; fault?: FormFault }>();
  // An edit belongs to the packet that it began from.
  if (edit && edit.key !== key) setEdit(undefined);
  const { fields = fieldsOf(query, hosts), fault } = edit ?? {};
  const faultId = useId();

  function trace(next: TraceFields): void {
    const found = checkForm(next, hosts);
    setEdit({ key, fields: next, fault: found });
    if (!found) onTrace({ from: next.from, to: next.to, packet: predicateOf(next) });
  }
  function submit(event: FormEvent): void {
    event.preventDefault();
    trace(fields);
  }
  const control = (
    field: keyof TraceFields,
  ): Pick<NameChoiceProps, 'value' | 'onChange'> & AriaAttributes => ({
    value: fields[field],
    onChange: ({ target }) => setEdit({ key, fields: { ...fields, [field]: target.value } }),
    ...(fault?.field === field && { 'aria-invalid': true, 'aria-describedby': faultId }),
  });
  const host = (field: 'from' | 'to'): ReactNode => (
    <NameChoice
      label={LABELS[field]}
      names={hosts}
      none={hosts.includes(fields[field]) ? undefined : 'Choose a host'}
      {...control(field)}
    />
  );
  const port = (field: 'srcPort' | 'dstPort'): ReactNode => (
    <Field label={LABELS[field]}>
      <Input
        inputMode="numeric"
        {...control(field)}
        {...(hasPorts(fields.protocol) ? { placeholder: 'any' } : { disabled: true, value: '' })}
      />
    </Field>
  );
  const { from, to, srcPort, dstPort } = fields;

  return (
    <form aria-label="Packet" onSubmit={submit} className="grid content-start gap-2 p-3">
      <div className="grid grid-cols-[1fr_auto_1fr] items-end gap-1">
        {host('from')}
        <IconButton
          icon={ArrowLeftRight}
          label="Swap the hosts and ports"
          onClick={() =>
            trace({ ...fields, from: to, to: from, srcPort: dstPort, dstPort: srcPort })
          }
        />
        {host('to')}
      </div>
      <div className="grid grid-cols-3 gap-2">
        <Field label={LABELS.protocol}>
          <Select {...control('protocol')}>
            {Object.entries(PROTOCOLS).map(([protocol, name]) => (
              <option key={protocol} value={protocol}>
                {name}
              </option>
            ))}
          </Select>
        </Field>
        {port('srcPort')}
        {port('dstPort')}
      </div>
      <Field label={LABELS.more}>
        <span className="font-mono">
          <Input placeholder='ip.dscp = 46 and payload contains "x"' {...control('more')} />
        </span>
      </Field>
      {fault && (
        <p id={faultId} role="alert" className="text-sm wrap-anywhere whitespace-pre-line text-bad">
          {fault.message}
        </p>
      )}
      <div className="mt-1 flex min-w-0 items-center gap-2">
        <Button type="submit" look="primary">
          Trace
        </Button>
        {children}
      </div>
    </form>
  );
}

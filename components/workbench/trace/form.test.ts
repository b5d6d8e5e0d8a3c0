import { expect, test } from 'vitest';
import { formOf, predicateOf } from '@/lib/deploy/trace/packet-form';
import { checkForm } from './check-form';
import { readChoice, readHop } from './trace-address';

const FORM = { protocol: 'tcp', srcPort: '', dstPort: '80', more: '' };

test.each([
  [{}, 'ip.proto = tcp and tcp.dst = 80'],
  [{ protocol: 'udp', srcPort: '53', dstPort: '' }, 'ip.proto = udp and udp.src = 53'],
  [
    { more: 'vlan.id = 1 or vlan.id = 2' },
    'ip.proto = tcp and tcp.dst = 80 and (vlan.id = 1 or vlan.id = 2)',
  ],
  [{ more: 'true # why' }, 'ip.proto = tcp and tcp.dst = 80 and (true # why\n)'],
  [{ protocol: 'arp', dstPort: '' }, 'eth.type = arp'],
  [{ protocol: 'other', dstPort: '' }, 'true'],
  [
    { protocol: 'other', dstPort: '', more: 'ip.proto = tcp and (true) or (false)' },
    'ip.proto = tcp and (true) or (false)',
  ],
])('the form %j is the predicate %j, and back', (change, predicate) => {
  const form = { ...FORM, ...change };
  expect([predicateOf(form), formOf(predicate)]).toEqual([predicate, form]);
});

test.each([
  [{}, undefined],
  [{ protocol: 'icmp', dstPort: 'left over' }, undefined],
  [{ from: '' }, 'From: choose a host'],
  [{ to: 'valut' }, 'To: there is no host called valut; did you mean vault?'],
  [{ to: 'office' }, 'To: choose two different hosts'],
  [{ srcPort: '65536' }, 'Source port: give a number from 0 to 65535'],
  [{ dstPort: '80 or true' }, 'Destination port: give a number'],
  [{ more: 'ip.dscp = high' }, 'Other fields: at column 11, expected a number'],
  [{ more: `payload contains "${'x'.repeat(2000)}"` }, 'Other fields: a predicate has at most'],
])('checking %j', (change, message) => {
  const fault = checkForm({ from: 'office', to: 'vault', ...FORM, ...change }, ['office', 'vault']);
  expect(fault?.message.slice(0, message?.length)).toBe(message);
});

test.each(['{', 'null', '7', '{"from":"a","to":["b"],"packet":"true","running":1}'])(
  'the address %s chooses nothing',
  (text) => expect(readChoice(text)).toEqual({ running: false }),
);

test('the hop in the address is kept within the trace', () => {
  expect(['2', '99', '0', '1.5', 'x'].map((hop) => readHop(hop, 4, true))).toEqual([1, 3, 0, 0, 0]);
  expect(readHop(undefined, 4, false)).toBe(3);
});

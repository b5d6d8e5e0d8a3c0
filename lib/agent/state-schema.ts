import { z } from 'zod';
import { MAX_RATE_BPS } from '@/lib/common/rates';
import type { FlowRule, HeaderField } from '@/lib/devices/config';
import { MAX_PORT } from '@/lib/topology/model';
import type { NodeState } from '@/lib/update/version';

/*
 * An agent is root, and renders what it is sent into the input of device tools. So all of it is a
 * whole number in its range or one of a few words. The only free texts are names, which reach a tool
 * as digests, and payload texts, which reach it in hex.
 */

export const MAX_ITEMS = 1_000_000;
const MAX_ACTIONS = 256;
const MAX_NAME_LENGTH = 1024;
const MAX_TEXT_LENGTH = 1_000_000;
/** A shaper's class has 16 bits, of which the first few values are taken. */
const MAX_SHAPER_ID = 0xfffd;

const upTo = (most: number, least = 0) => z.int().min(least).max(most);
const unsigned = (bits: number) => upTo(2 ** bits - 1);
/** Counts before it reads, so that a list past the limit is refused quickly. */
const list = <T>(item: z.ZodType<T>, most = MAX_ITEMS) =>
  z
    .custom((value) => !Array.isArray(value) || value.length <= most, `more than ${most} items`)
    .pipe(z.array(item));

const FIELD_BITS: Record<HeaderField, number> = {
  eth_src: 48,
  eth_dst: 48,
  eth_type: 16,
  vlan_vid: 13,
  vlan_pcp: 3,
  ip_src: 32,
  ip_dst: 32,
  ip_proto: 8,
  ip_dscp: 6,
  tcp_src: 16,
  tcp_dst: 16,
  udp_src: 16,
  udp_dst: 16,
  icmp_type: 8,
  arp_op: 16,
  arp_spa: 32,
  arp_tpa: 32,
  arp_sha: 48,
  arp_tha: 48,
};
const FIELDS = Object.keys(FIELD_BITS) as HeaderField[];

function tests(fields: HeaderField[]) {
  const test = (bits: z.ZodInt) => z.union([bits, z.strictObject({ value: bits, mask: bits })]);
  return Object.fromEntries(
    fields.map((field) => [field, test(unsigned(FIELD_BITS[field])).optional()]),
  );
}

export const nodeName = z.string().min(1).max(MAX_NAME_LENGTH);
const field = z.enum(FIELDS);
const anyPort = upTo(0xfffe, 1);
const port = upTo(MAX_PORT, 1);
const table = upTo(253);
const id = upTo(2 ** 32 - 1, 1);
const statement = unsigned(32);
const rate = upTo(MAX_RATE_BPS);
/** A host's is the sum of its links'. */
const capacity = z.int().min(1);
const counts = z.strictObject({ statement, as: z.enum(['sent', 'delivered']) });
const prefix = z.strictObject({ address: unsigned(32), length: upTo(32) });

const action = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('pushVlan') }),
  z.strictObject({ type: z.literal('popVlan') }),
  z
    .strictObject({
      type: z.literal('setField'),
      field,
      value: unsigned(48),
      mask: unsigned(48).optional(),
    })
    .refine(
      ({ field, value, mask = 0 }) => Math.max(value, mask) < 2 ** FIELD_BITS[field],
      'the value is wider than the field',
    ),
  z.strictObject({
    type: z.literal('copyField'),
    from: field,
    to: field,
    offset: upTo(47),
    bits: upTo(48, 1),
  }),
  z.strictObject({ type: z.literal('setQueue'), queue: unsigned(32) }),
  z.strictObject({ type: z.literal('output'), port: anyPort }),
]);

export const ruleList: z.ZodType<FlowRule[]> = list(
  z.strictObject({
    table,
    priority: unsigned(16),
    match: z.strictObject({
      in_port: anyPort.optional(),
      metadata: z.int().min(0).optional(),
      ...tests(FIELDS),
    }),
    meter: id.optional(),
    actions: z.array(action).max(MAX_ACTIONS),
    writeMetadata: z.int().min(0).optional(),
    gotoTable: table.optional(),
    counts: counts.optional(),
  }),
);

const bridge = z.strictObject({
  node: nodeName,
  kind: z.enum(['switch', 'host', 'middlebox']),
  rules: ruleList,
  meters: list(z.strictObject({ id, rateBps: rate, burstBits: rate })),
  ports: list(
    z.strictObject({
      port,
      capacityBps: capacity,
      queues: list(z.strictObject({ id, statement, minBps: rate })),
    }),
    MAX_PORT,
  ),
});

const packetTest = {
  match: z.strictObject(tests(FIELDS.filter((name) => /^(ip|tcp|udp|icmp)_/.test(name)))),
  texts: list(z.string().max(MAX_TEXT_LENGTH)),
};
const shaperId = upTo(MAX_SHAPER_ID, 1);

const hostCase = z.strictObject({
  ...packetTest,
  drops: z.boolean().optional(),
  counts: counts.optional(),
  shaper: shaperId.optional(),
  mark: unsigned(48).optional(),
});

const host = z.strictObject({
  node: nodeName,
  capacityBps: capacity,
  shapers: list(
    z.strictObject({ id: shaperId, statement, minBps: rate, maxBps: rate.optional() }),
    MAX_SHAPER_ID,
  ),
  filters: list(z.strictObject({ destinations: list(prefix), cases: list(hostCase) })),
  routes: list(prefix),
});

const program = z.strictObject({
  logs: z.boolean(),
  cases: list(z.strictObject({ ...packetTest, drops: z.boolean() })),
  dropsOthers: z.boolean(),
  dscp: unsigned(6).optional(),
  nat: z
    .strictObject({
      translations: list(z.strictObject({ from: prefix, to: prefix })),
      replies: list(prefix),
    })
    .optional(),
});

export const nodeState: z.ZodType<NodeState> = z.strictObject({
  bridge: bridge.optional(),
  host: host.optional(),
  functions: list(
    z.strictObject({
      node: nodeName,
      name: nodeName,
      port,
      returnPort: port,
      program: z.union([z.enum(['external', 'missing']), program]),
    }),
    MAX_PORT,
  ),
});

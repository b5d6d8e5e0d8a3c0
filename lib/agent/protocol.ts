import { z } from 'zod';
import { MAX_NODES } from '@/lib/topology/model';
import type { Delta } from './delta';
import { MAX_ITEMS, nodeName, ruleList } from './state-schema';
import type { Sealed } from './wire';

/** Agents have a socket.io server of their own, on the dashboard's port. */
export const AGENT_PATH = '/agent/';
export const PROTOCOL_VERSION = 1;

/** Of what an agent sends, as it travels and once unpacked. */
export const MAX_AGENT_MESSAGE_BYTES = 4_000_000;
export const MAX_AGENT_JSON_BYTES = 64_000_000;

const secret = z.string().min(20).max(200);

/** The agent makes its own credential, so that a token is not spent on an answer that was lost. */
export const hello = z.strictObject({
  version: z.literal(PROTOCOL_VERSION),
  credential: secret,
  token: z.string().max(200).optional(),
  nodes: z.array(nodeName).min(1).max(MAX_NODES),
});
export type Hello = z.infer<typeof hello>;

/** The `data` of a refusal that no retry will change. */
export const FINAL = 'final';

const digest = z.string().max(64);
const offset = z.int().min(0);
const delta: z.ZodType<Delta> = z.strictObject({
  base: digest.optional(),
  pieces: z.array(z.union([z.string(), z.tuple([offset, offset])])).max(4 * MAX_ITEMS),
  digest,
});

const operation = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('set'), state: delta }),
  z.strictObject({ type: z.literal('compare'), state: delta }),
  z.strictObject({ type: z.literal('countPackets'), rules: ruleList }),
  z.strictObject({ type: z.literal('readCounters') }),
]);
export type Operation = z.infer<typeof operation>;

export const request = z.strictObject({
  node: nodeName,
  /** Rises each time that a deployer takes the network. */
  epoch: z.int().min(0),
  /** Rises within an epoch, so that a write which was given up cannot undo a later one. */
  sequence: z.int().min(0),
  operation,
});
export type Request = z.infer<typeof request>;

export const reply = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('done'), value: z.unknown().optional() }),
  z.strictObject({ type: z.literal('failed'), message: z.string().max(2000) }),
  /** The agent does not hold the state that the differences are against. */
  z.strictObject({ type: z.literal('sendWhole') }),
]);
export type Reply = z.infer<typeof reply>;

export interface ToAgent {
  request: (request: Sealed, answer: (reply: Sealed) => void) => void;
  /** The connection ends, and the agent must not dial again. */
  refused: (message: string) => void;
}

export interface FromAgent {
  report: (report: Sealed, stored: () => void) => void;
}

/** Between deployers and the web processes, through Postgres. */
export interface RelayEvents {
  request: (id: string, connectionId: string, request: Sealed) => void;
  reply: (id: string, reply: Sealed) => void;
  /** An agent of this network came, went or reported. */
  news: (networkId: string) => void;
}

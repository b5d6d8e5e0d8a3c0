import { z } from 'zod';
import type { NodeDescription, PortCarrier } from '@/lib/deploy/drivers/node';
import { MAX_NODES, MAX_PORT } from '@/lib/topology/model';
import { nodeName } from './state-schema';

/** Where a node is on its agent's machine. */
export interface Place {
  bridge?: string;
  interface?: string;
  netns?: string;
}

export interface NodeReport {
  node: string;
  place: Place;
  replacesForeignQdisc: boolean;
  /** Either this, or the `error` that kept the node from being read. */
  description?: NodeDescription;
  error?: string;
  /** Newer than the description's. Left out until the device has answered. */
  carriers?: PortCarrier[];
  /** Rises when a port changes, and when Open vSwitch has restarted. */
  portEvents: number;
}

const word = z.string().max(255);
const port = z.int().min(0).max(0xffff);

const description: z.ZodType<NodeDescription> = z.object({
  bridge: z
    .object({
      name: word,
      datapathType: word,
      honoursQueues: z.boolean(),
      failMode: word,
      protocols: z.array(word).max(16),
      ports: z.array(z.object({ port, name: word, carrier: z.boolean() })).max(MAX_PORT),
      foreignQueuePorts: z.array(port).max(MAX_PORT),
    })
    .optional(),
  interface: z
    .object({
      name: word,
      mac: word,
      addresses: z.array(word).max(65_536),
      carrier: z.boolean(),
      rootQdisc: z.object({ kind: word, handle: word, ours: z.boolean() }).optional(),
    })
    .optional(),
  abilities: z.object({
    meters: z.boolean(),
    tc: z.boolean(),
    nft: z.boolean(),
    stringMatch: z.boolean(),
    functions: z.boolean(),
  }),
});

export const agentReport: z.ZodType<NodeReport[]> = z
  .array(
    z.object({
      node: nodeName,
      place: z.object({ bridge: word, interface: word, netns: word }).partial(),
      replacesForeignQdisc: z.boolean(),
      description: description.optional(),
      error: z.string().max(2000).optional(),
      carriers: z
        .array(z.object({ port: port.optional(), carrier: z.boolean() }))
        .max(MAX_PORT)
        .optional(),
      portEvents: z.int().min(0),
    }),
  )
  .max(MAX_NODES);

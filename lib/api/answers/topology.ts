import { z } from 'zod';
import type { Topology } from '@/lib/topology/model';
import type { TopologyPreview } from '../types';
import { count, diagnostics, shapeOf, text, texts } from './common';

const parameters = z
  .object({
    texts,
    deny: text,
    allow: text,
    log: z.boolean(),
    dscp: count,
    pool: text,
    port: count,
    returnPort: count,
  })
  .partial();

const node = z
  .object({
    label: text,
    ip: text,
    mac: text,
    subnet: text,
    functions: texts,
    parameters: z.record(text, parameters),
    limits: z.object({ rules: count, queues: count }).partial(),
    x: z.number(),
    y: z.number(),
    latitude: z.number(),
    longitude: z.number(),
  })
  .partial()
  .extend({ name: text, kind: z.enum(['switch', 'host', 'middlebox']) });

const link = z.object({
  a: text,
  aPort: count,
  b: text,
  bPort: count,
  capacityBps: count,
  halfDuplex: z.boolean().optional(),
});

export const topology = shapeOf<Topology>('Topology')(
  z.object({ version: z.literal(1), nodes: z.array(node), links: z.array(link) }),
);

export const topologyPreview = shapeOf<TopologyPreview>('TopologyPreview')(
  z.object({ format: text.optional(), topology: topology.optional(), diagnostics }),
);

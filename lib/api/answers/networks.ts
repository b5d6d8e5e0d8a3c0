import { z } from 'zod';
import type { Example } from '../examples';
import type { ImportedNetwork } from '../network-file';
import type { PolicyRevision, SavedPolicy } from '../policy';
import type { Capabilities, Network, NetworkSummary, Traffic } from '../types';
import {
  bps,
  count,
  diagnostics,
  id,
  shapeOf,
  target,
  text,
  texts,
  time,
  unstable,
} from './common';
import { compilation } from './compilations';
import { deployment, deviceStatus } from './deployments';
import { topology } from './topology';

export const capabilities = shapeOf<Capabilities>('Capabilities')(
  z.object({ defaultTarget: target, lab: z.object({ available: z.boolean(), needs: texts }) }),
);

export const example = unstable<Example>('An example of the gallery, with its `id` and `title`.');

export const topologyAt = z.object({ revision: count, topology });
export const policyAt = z.object({ revision: count, text });
export const savedTopology = z.object({ revision: count });

export const savedPolicy = shapeOf<SavedPolicy>('SavedPolicy')(
  z.object({ revision: count, compilationId: id.optional() }),
);

export const policyRevision = shapeOf<PolicyRevision>('PolicyRevision')(
  z.object({ revision: count, author: text.nullable(), createdAt: time, deployed: z.boolean() }),
);

export const traffic = shapeOf<Traffic>('Traffic')(
  z.object({
    id,
    src: text,
    dst: text,
    protocol: z.enum(['tcp', 'udp']),
    port: count,
    rateBps: bps.optional(),
    payload: text.optional(),
    state: z.enum(['starting', 'running', 'failed']),
    error: text.nullable(),
  }),
);

export const networkSummary = shapeOf<NetworkSummary>('NetworkSummary')(
  z.object({
    id,
    name: text,
    updatedAt: time,
    counts: z.object({ switches: count, hosts: count, middleboxes: count, links: count }),
    liveOn: target.nullable(),
  }),
);

export const network = shapeOf<Network>('Network')(
  z.object({
    id,
    name: text,
    exampleId: text.nullable(),
    topology: topologyAt,
    policy: policyAt,
    compilation: compilation.nullable().describe('The newest.'),
    deployment: deployment.nullable().describe('The newest.'),
    live: deployment.nullable().describe('The one that is running.'),
    devices: deviceStatus,
    autoRepair: z.boolean(),
    traffic: z.array(traffic),
  }),
);

export const importedNetwork = shapeOf<ImportedNetwork>('ImportedNetwork')(
  z.object({ network, diagnostics }),
);

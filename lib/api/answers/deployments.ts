import { z } from 'zod';
import type { Difference } from '@/lib/deploy/devices';
import { type NodeChanges, PARTS } from '@/lib/update/changes';
import { STAGES } from '@/lib/update/stages';
import type { AuditEntry, Deployment, DeploymentDetail, DeviceStatus } from '../deployments';
import { count, id, linkIndexes, revisions, shapeOf, target, text, time, unstable } from './common';

export const nodeChanges = shapeOf<NodeChanges>('NodeChanges')(
  z.partialRecord(z.enum(PARTS), z.object({ added: count, changed: count, removed: count })),
);

const replan = z.object({
  compilationId: id,
  downLinks: linkIndexes,
  moved: count,
  cutOff: count,
  unguaranteed: count,
});

export const deployment = shapeOf<Deployment>('Deployment')(
  z.object({
    id,
    compilationId: id,
    ...revisions,
    target,
    reason: z.enum(['deploy', 'return', 'failure', 'recovery']),
    actor: text,
    state: z
      .enum(['pending', 'applying', 'live', 'failed', 'superseded', 'withdrawing', 'withdrawn'])
      .describe('One that has `failed` was undone. One that is `superseded` was live.'),
    step: z
      .enum(['preparing', 'switching', 'cleaning', 'switching-back', 'cleaning-back'])
      .nullable(),
    error: text.nullable(),
    replan: replan.nullable().describe('The plan that runs in its place while links are down.'),
    createdAt: time,
    endedAt: time.nullable().describe('When it became live, or failed.'),
  }),
);

export const deploymentDetail = shapeOf<DeploymentDetail>('DeploymentDetail')(
  deployment.extend({
    devices: z.array(
      z.object({ node: text, stage: z.enum(STAGES), changes: nodeChanges, error: text.nullable() }),
    ),
  }),
);

const nodeDrift = z.object({
  node: text,
  differences: z.array(unstable<Difference>('One of the first few things that differ.')),
  count,
  error: text.nullable(),
});

export const deviceStatus = shapeOf<DeviceStatus>('DeviceStatus')(
  z.object({
    downLinks: linkIndexes,
    cutLinks: linkIndexes,
    behind: z.array(z.object({ node: text, message: text })),
    drift: z.object({ checkedAt: time, nodes: z.array(nodeDrift) }).nullable(),
    driftRequest: z.enum(['check', 'repair']).nullable(),
  }),
);

export const auditEntry = shapeOf<AuditEntry>('AuditEntry')(
  z.object({ id: count, at: time, actor: text, action: text, text, deploymentId: id.nullable() }),
);

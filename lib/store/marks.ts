import { PLACES } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import { type Mark, MAX_MARKS } from '@/lib/api/telemetry';
import type { Deployment } from '@/lib/api/types';
import { database } from './database';
import { SUMMARY, toDeployment } from './deployments';

/** The actions of the audit log that can change what a chart shows. */
const KINDS: Record<string, Mark['kind']> = {
  'deployment.live': 'deploy',
  'deployment.failed': 'failed-deploy',
  'withdrawal.done': 'withdrawal',
  'link.down': 'link-down',
  'link.up': 'link-up',
  'stance.changed': 'tenants',
  'refinement.accepted': 'tenants',
  'refinement.withdrawn': 'tenants',
};

function wentLive({ reason, policyRevision, target }: Deployment): Omit<Mark, 'at'> {
  if (reason === 'failure') return { kind: 'replan', text: 'Planned around the failed links.' };
  if (reason === 'recovery') return { kind: 'replan', text: 'Planned with the mended links.' };
  return { kind: 'deploy', text: `Revision ${policyRevision} went live on ${PLACES[target]}.` };
}

/** The newest, oldest first. */
export async function listMarks(networkId: string): Promise<{ marks: Mark[] }> {
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      audit: {
        where: { action: { in: Object.keys(KINDS) } },
        orderBy: { id: 'desc' },
        take: MAX_MARKS,
      },
    },
  });
  if (!network) throw notFound('network');
  const ids = network.audit.flatMap(({ deploymentId }) => deploymentId ?? []);
  const rows = await database().deployment.findMany({ where: { id: { in: ids } }, ...SUMMARY });
  const deployments = new Map(rows.map((row) => [row.id, toDeployment(row)]));
  const marks = network.audit.map(({ at, action, text, deploymentId }): Mark => {
    const kind = KINDS[action];
    const deployment = kind === 'deploy' && deployments.get(deploymentId!);
    return { at: at.getTime(), ...(deployment ? wentLive(deployment) : { kind, text }) };
  });
  return { marks: marks.sort((one, other) => one.at - other.at) };
}

import { createHash } from 'node:crypto';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { TraceSubject } from '@/lib/api/trace';
import { getPackedOutput } from './compilations';
import { database } from './database';
import { findDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import type { Packed } from './documents';
import { getTopology } from './revisions';
import { findPackedVersion, type PackedVersion } from './versions';

export interface TraceDocuments {
  version: PackedVersion;
  /** The compilation's own, with the classes that a failure has taken out of the version's. */
  plan: Packed;
  report: Packed;
}

export interface TraceSource {
  subject: TraceSubject;
  /** The same for as long as the documents are. */
  key: string;
  cutsOff: boolean;
  load(): Promise<TraceDocuments>;
}

/** A compilation's configs; or, while it is live, those that its devices were given. */
export async function findTraceSource(networkId: string, id: string): Promise<TraceSource> {
  const compilation = await database().compilation.findFirst({
    where: { id, networkId },
    select: {
      policyRevision: true,
      topologyRevision: true,
      output: { select: { compilationId: true } },
    },
  });
  if (!compilation) throw notFound('compilation');
  const { output, ...revisions } = compilation;
  if (!output) throw new ApiFailure('conflict', 'This compilation has no plan.');
  const live = await findDeployment(database(), { networkId, state: 'live' });
  const isLive = live !== null && [live.compilationId, live.replan?.compilationId].includes(id);

  if (!isLive) {
    return {
      subject: { ...revisions, deployment: null },
      key: id,
      cutsOff: false,
      async load() {
        const [packed, report, { topology }] = await Promise.all([
          getPackedOutput(id),
          getPackedReport(id),
          getTopology(networkId, revisions.topologyRevision),
        ]);
        return { version: { topology, ...packed }, plan: packed.plan, report };
      },
    };
  }

  const [status, tuned] = await Promise.all([
    getDeviceStatus(networkId),
    database().deploymentVersion.findUnique({
      where: { deploymentId: live.id },
      select: { tuning: true },
    }),
  ]);
  // A link that a user has just failed is down before its devices say so.
  const downLinks = [...new Set([...status.downLinks, ...status.cutLinks])].sort((a, b) => a - b);
  const rates = createHash('sha256')
    .update(tuned?.tuning ?? '')
    .digest('hex');
  return {
    subject: { ...revisions, deployment: { id: live.id, target: live.target, downLinks } },
    key: `${live.id} ${rates}`,
    cutsOff: !!live.replan?.cutOff,
    async load() {
      const [version, report, { plan }] = await Promise.all([
        findPackedVersion(networkId, live),
        getPackedReport(live.compilationId),
        database().compilationOutput.findUniqueOrThrow({
          where: { compilationId: live.compilationId },
          select: { plan: true },
        }),
      ]);
      if (version) return { version, plan, report };
      throw new ApiFailure('not_ready', 'What is running has just changed. Ask again.');
    },
  };
}

async function getPackedReport(id: string): Promise<Packed> {
  const row = await database().compilation.findUnique({ where: { id }, select: { report: true } });
  if (!row?.report) throw notFound('compilation');
  return row.report;
}

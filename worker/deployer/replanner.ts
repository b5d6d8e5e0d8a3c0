import type { Deployment } from '@/lib/api/deployments';
import { log } from '@/lib/api/log';
import { REPLAN_SECONDS } from '@/lib/compiler/options';
import type { AffectedClasses } from '@/lib/pipeline/report';
import { getCompilation } from '@/lib/store/compilations';
import { findPackedComposition } from '@/lib/store/compositions';
import { pack } from '@/lib/store/documents';
import { getPolicy } from '@/lib/store/revisions';
import type { PackedReplan } from '@/lib/store/rollouts';
import type { PackedVersion } from '@/lib/store/versions';
import type { WarmThreads } from '../compile/warm-threads';

const total = (groups: AffectedClasses[]): number =>
  groups.reduce((sum, { count }) => sum + count, 0);

/** A plan whose paths are to stay, and the compilation that it is from. */
export interface Kept extends Pick<PackedVersion, 'topology' | 'plan'> {
  compilationId: string;
}

/** Compiles a deployment's revisions again, around links that are down. */
export class Replanner {
  private warming: Promise<unknown> | undefined;

  constructor(
    private readonly networkId: string,
    private readonly threads: WarmThreads,
    private readonly signal: AbortSignal,
  ) {}

  /** A rehearsal, so that the first failure finds a thread that has the compiler and the policy. */
  warmUp(deployment: Deployment, kept: Kept): void {
    this.warming ??= this.compile(deployment, kept, []).catch((err) => {
      if (!this.signal.aborted) log.warn({ err }, 'could not prepare for failures');
    });
  }

  async replan(deployment: Deployment, kept: Kept, downLinks: number[]): Promise<PackedReplan> {
    await (this.warming ??= Promise.resolve());
    const { report, packed } = await this.compile(deployment, kept, downLinks);
    const errors = report.diagnostics.filter(({ severity }) => severity === 'error');
    if (!packed || report.unenforced.length > 0) {
      const causes = [...errors.map(({ message }) => message), ...report.unenforced];
      throw new Error(['no plan was found around the links that are down', ...causes].join('\n'));
    }
    const summary = {
      downLinks,
      moved: report.moved!.length,
      cutOff: total(report.failure!.cutOff),
      unguaranteed: total(report.failure!.unguaranteed),
    };
    return { summary, keptFrom: kept.compilationId, report: pack(report), output: packed };
  }

  private async compile(deployment: Deployment, { topology, plan }: Kept, down: number[]) {
    const { networkId, signal } = this;
    const [{ objective, gap }, { text: policy }, composition] = await Promise.all([
      getCompilation(networkId, deployment.compilationId),
      getPolicy(networkId, deployment.policyRevision),
      findPackedComposition(deployment.compilationId),
    ]);
    const tenants = composition && { composition };
    // The gate checks the result, once it has been renumbered.
    const options = { objective, gap, down, timeLimitSeconds: REPLAN_SECONDS, check: false };
    return this.threads.compile(
      networkId,
      { policy, topology, tenants, keep: { topology, plan }, output: 'pack', ...options },
      { signal },
    );
  }
}

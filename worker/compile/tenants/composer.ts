import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import type { StoredComposition } from '@/lib/store/compositions';
import type { Basis, TreeState } from '@/lib/store/delegation-trees';
import { getPolicy, getTopology } from '@/lib/store/revisions';
import { COMPOSE_THREAD_ENTRY } from '../../paths';
import { isOutOfMemory, memoryLimitMb } from '../runner';
import type { ComposeTask, Tenants } from './compose-tree';

const COMPOSE_SECONDS = 30;
const IDLE_MS = 60_000;

/** A composition, and what it was made from. */
export interface OnBasis extends Pick<ComposeTask, 'policy' | 'topology'> {
  basis: Basis;
  composition: StoredComposition;
}

/** Verifies and composes in threads that can be ended, since tenants write the input. */
export class Composer {
  private readonly pool: Piscina<ComposeTask, StoredComposition | undefined>;

  constructor(
    maxThreads: number,
    private readonly signal: AbortSignal,
  ) {
    this.pool = new Piscina({
      filename: pathToFileURL(COMPOSE_THREAD_ENTRY).href,
      minThreads: 0,
      maxThreads,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb(), maxYoungGenerationSizeMb: 48 },
    }).on('error', (err) => log.warn({ err }, 'an idle thread broke'));
  }

  /** None if the network's own policy has errors in each of its bases. */
  async compose({ networkId, bases }: TreeState, tenants: Tenants): Promise<OnBasis | undefined> {
    for (const basis of bases) {
      const [{ topology }, { text: policy }] = await Promise.all([
        getTopology(networkId, basis.topologyRevision),
        getPolicy(networkId, basis.policyRevision),
      ]);
      const composition = await this.run({ ...tenants, policy, topology });
      if (composition) return { basis, policy, topology, composition };
    }
    return undefined;
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }

  private async run(task: ComposeTask): Promise<StoredComposition | undefined> {
    const overrun = AbortSignal.timeout(COMPOSE_SECONDS * 1000);
    try {
      return await this.pool.run(task, { signal: AbortSignal.any([this.signal, overrun]) });
    } catch (error) {
      if (!overrun.aborted && !isOutOfMemory(error)) throw error;
      const limit = overrun.aborted ? `${COMPOSE_SECONDS} s` : `${memoryLimitMb()} MB of memory`;
      const message = `Verifying took more than ${limit}. Use fewer statements, or simpler ones.`;
      throw new ApiFailure('too_large', message);
    }
  }
}

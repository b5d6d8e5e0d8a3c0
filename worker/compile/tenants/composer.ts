import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import type { StoredComposition } from '@/lib/store/compositions';
import type { Basis, TreeState } from '@/lib/store/delegation-trees';
import { getPolicy, getTopology } from '@/lib/store/revisions';
import { COMPOSE_THREAD_ENTRY } from '../../paths';
import { isOutOfMemory, memoryLimitMb } from '../runner';
import type * as entries from './compose-thread';
import type { ComposeTask, Tenants } from './compose-tree';

const COMPOSE_SECONDS = 30;
const IDLE_MS = 60_000;

type Entries = typeof entries;

/** A composition, and what it was made from. */
export interface OnBasis extends Pick<ComposeTask, 'policy' | 'topology'> {
  basis: Basis;
  composition: StoredComposition;
}

/** Verifies and composes in threads that can be ended, since tenants write the input. */
export class Composer {
  private readonly pool: Piscina;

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
      const composition = await this.run('composeTree', { ...tenants, policy, topology });
      if (composition) return { basis, policy, topology, composition };
    }
    return undefined;
  }

  ratesFit(task: entries.RatesTask): Promise<boolean> {
    return this.run('ratesFit', task);
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }

  private async run<Name extends keyof Entries>(
    name: Name,
    task: Parameters<Entries[Name]>[0],
  ): Promise<ReturnType<Entries[Name]>> {
    const overrun = AbortSignal.timeout(COMPOSE_SECONDS * 1000);
    try {
      return await this.pool.run(task, { name, signal: AbortSignal.any([this.signal, overrun]) });
    } catch (error) {
      if (!overrun.aborted && !isOutOfMemory(error)) throw error;
      const limit = overrun.aborted ? `${COMPOSE_SECONDS} s` : `${memoryLimitMb()} MB of memory`;
      const message = `Verifying took more than ${limit}. Use fewer statements, or simpler ones.`;
      throw new ApiFailure('too_large', message);
    }
  }
}

import { DEFAULT_GAP } from '@/lib/compiler/options';
import { getPackedPlan } from '@/lib/store/compilations';
import type { SetAside } from '@/lib/store/compositions';
import { findSettings, type Settings } from '@/lib/store/delegation-deployments';
import type { Tenancy, TreeState } from '@/lib/store/delegation-trees';
import type { WarmThreads } from '../warm-threads';
import type { ComposeTask } from './compose-tree';
import type { Composer } from './composer';
import { compileWhatFits, type Fitted } from './fallback';

/** The network's other tenants wait meanwhile. */
const MOST_SECONDS = 30;

export interface Tools {
  composer: Composer;
  threads: WarmThreads;
  /** The worker is stopping, or the turn is over. */
  signal: AbortSignal;
}

export interface TreeCompilation extends Fitted {
  settings: Settings;
}

/** Compiles a basis with its tenants, on the paths that are live, and has the result checked. */
export async function compileTree(
  { threads, signal }: Tools,
  state: TreeState,
  { policy, topology, ...tenancy }: Tenancy & Pick<ComposeTask, 'policy' | 'topology'>,
  optional: SetAside[],
): Promise<TreeCompilation> {
  const { networkId, live } = state;
  const chosen = await findSettings(state);
  const settings: Settings = {
    objective: chosen?.objective ?? 'shortest',
    gap: chosen?.gap ?? DEFAULT_GAP,
    timeLimitSeconds: MOST_SECONDS,
  };
  const keep = live ? await getPackedPlan(networkId, live.pathsFrom) : undefined;
  const task = { ...settings, policy, topology, keep, check: true, output: 'pack' } as const;
  const fitted = await compileWhatFits(optional, (setAside) =>
    threads.compile(networkId, { ...task, tenants: { ...tenancy, setAside } }, { signal }),
  );
  return { ...fitted, settings };
}

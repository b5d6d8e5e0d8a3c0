import type { Deployment } from '@/lib/api/deployments';
import type { Ownership } from '@/lib/store/ownership';
import type { Rollouts } from '@/lib/store/rollouts';
import type { WarmThreads } from '../compile/warm-threads';
import type { Events } from '../events';
import type { Gate } from './gate';
import type { Targets } from './targets';

/** What all the networks of one deployer share. */
export interface Services {
  targets: Targets;
  events: Events;
  gate: Gate;
  threads: WarmThreads;
  /** The process is stopping, and leaves the rest to the next owner. */
  signal: AbortSignal;
  onEnd?(deployment: Deployment, outcome: 'live' | 'failed'): void;
}

/** What the work on one network needs. */
export interface Context extends Services {
  owner: Ownership;
  rollouts: Rollouts;
  /** Has the driver look at the network again. */
  wake(): void;
}

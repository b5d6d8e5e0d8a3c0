import type { Topology } from '@/lib/topology/model';
import type { PlannedStatement } from './plan';

export const OBJECTIVES = ['shortest', 'min-max-ratio', 'min-max-reserved'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export const DEFAULT_TIME_LIMIT_SECONDS = 60;
/** For a compilation around links that are down, while traffic is being lost. */
export const REPLAN_SECONDS = 10;
export const DEFAULT_GAP = 0.01;

export interface CompileProgress {
  stage: 'parse' | 'classify' | 'trees' | 'provision' | 'emit' | 'check';
  /** While provisioning: the objective of the best plan so far, and its proven lower bound. */
  value?: number;
  bound?: number;
}

/** What is needed of a deployed plan to keep its paths. */
export interface DeployedPlan {
  topology: Topology;
  plan: {
    constraints: { automaton: { functions: string[] } }[];
    statements: Pick<PlannedStatement, 'name' | 'paths'>[];
    bridged?: number[];
  };
}

export interface CompileOptions {
  objective: Objective;
  /** The solver can overrun this, so whoever must hold it does so from outside the thread. */
  timeLimitSeconds: number;
  /** The search ends once the objective is within this fraction of its bound. */
  gap?: number;
  /** Classes keep the paths that they have in this plan, unless nothing else fits. */
  keep?: DeployedPlan;
  /**
   * Indexes of links that no route may cross. With this, even if empty, a class that they leave no path
   * is dropped and one with no room goes best effort, and the report's `failure` names both.
   */
  down?: readonly number[];
  /** Leaves HiGHS out, which is all that can overrun or abort. The plan may then be further from its bound. */
  localOnly?: boolean;
  /** Whether to run the checker on the configs. By default it runs unless they are large. */
  check?: boolean;
  onProgress?: (progress: CompileProgress) => void;
}

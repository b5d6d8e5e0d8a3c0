export const OBJECTIVES = ['shortest', 'min-max-ratio', 'min-max-reserved'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export const DEFAULT_TIME_LIMIT_SECONDS = 60;

export interface CompileProgress {
  stage: 'parse' | 'classify' | 'trees' | 'provision' | 'emit';
  /** While provisioning: the objective of the best plan so far, and its proven lower bound. */
  value?: number;
  bound?: number;
}

export interface CompileOptions {
  objective: Objective;
  /** The solver can overrun this, so whoever must hold it does so from outside the thread. */
  timeLimitSeconds: number;
  onProgress?: (progress: CompileProgress) => void;
}

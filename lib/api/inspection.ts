import type { Objective } from '@/lib/compiler/options';
import type { Outcome } from '@/lib/pipeline/outcome';

/** One of the files that `compile --out` writes for a node. */
export interface ConfigFile {
  /** No other file of the network has it, and it is safe on any file system. */
  name: string;
  extension: string;
  /** The function that it runs, if it is about one. */
  function?: string;
  lines: number;
  bytes: number;
}

/** What one objective makes of a compilation's policy, with all paths chosen anew. */
export interface Alternative {
  objective: Objective;
  state: 'queued' | 'running' | 'done' | 'failed';
  /** It is the plan of the compilation itself. */
  isOwn: boolean;
  outcome: Outcome | null;
  error: string | null;
}

/** The answer to `POST` and `GET networks/:id/compilations/:cid/comparison`. */
export interface Comparison {
  /** One for each objective, or none until it is asked for. */
  alternatives: Alternative[];
}

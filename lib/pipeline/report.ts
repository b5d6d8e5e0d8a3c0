import type { Finding } from '@/lib/check/findings';
import type { Diagnostic } from '@/lib/common/diagnostic';
import type { Objective } from '@/lib/compiler/options';
import type { BottleneckReport } from '@/lib/compiler/overload';

export type CompileStatus = 'optimal' | 'feasible' | 'infeasible' | 'unknown' | 'invalid';

export interface RouteReport {
  src: string;
  dst: string;
  /** No location twice in a row. */
  path: string[];
  /** Indexes into the topology's links, one for each hop. */
  links: number[];
  functions: { name: string; at: string }[];
}

export interface GuaranteedReport extends RouteReport {
  statement: string;
  minBps: number;
}

export interface StatementReport {
  name: string;
  /** The lines of the policy that it spans. */
  line: number;
  endLine: number;
  /** The id of the delegation that it is from. It then has no lines, and both are 0. */
  owner?: string;
  /** How many host pairs it covers. */
  classes: number;
  /** Its whole guarantee, over all its pairs; 0 for best effort. */
  minBps: number;
  /** Its whole cap, over all its senders. */
  maxBps?: number;
  drops: boolean;
}

/** A guaranteed class whose path is not the one that it has in the plan that was to be kept. */
export interface MovedReport {
  statement: string;
  src: string;
  dst: string;
  from: string[];
  to: string[];
}

/** Some of one statement's classes. */
export interface AffectedClasses {
  statement: string;
  count: number;
  /** The first of them, if there are many. */
  pairs: { src: string; dst: string }[];
}

/** What a plan lacks because links are down. */
export interface FailureReport {
  /** Indexes into the topology's links, in order. */
  down: number[];
  /** Classes that have no allowed path left. Their packets are dropped. */
  cutOff: AffectedClasses[];
  /** Classes whose guarantees found no room. They go best effort, on an allowed path. */
  unguaranteed: AffectedClasses[];
  /** It is proven that no plan keeps more guarantees. */
  proven: boolean;
}

/** A failure makes the compilation `invalid`, so configs that are known to be wrong go nowhere. */
export interface CheckReport {
  status: 'passed' | 'failed' | 'skipped';
  findings: Finding[];
}

/** The output of `merlin compile --json`. Without a plan, counts are 0 and lists are empty. */
export interface CompileReport {
  status: CompileStatus;
  /** `value` and `bound` are null without a plan. */
  objective: { name: Objective; value: number | null; bound: number | null };
  counts: { classes: number; guaranteed: number; rules: number; queues: number };
  statements: StatementReport[];
  guaranteed: GuaranteedReport[];
  /** In the order of the topology's links: bit/s reserved from a to b, and from b to a. */
  reserved: { abBps: number; baBps: number }[];
  /** Why the result cannot be deployed, though it compiled. */
  unenforced: string[];
  check: CheckReport;
  /** Only when there was a plan to keep. */
  moved?: MovedReport[];
  /** Only when compiled with `down`. */
  failure?: FailureReport;
  /** Only when the guarantees are proven not to fit. */
  bottleneck?: BottleneckReport;
  diagnostics: Diagnostic[];
  timingsMs: Record<string, number>;
}

export function hasPlan({ status }: Pick<CompileReport, 'status'>): boolean {
  return status === 'optimal' || status === 'feasible';
}

/** The report of a compilation that ended with no plan. */
export function refusal(
  status: CompileStatus,
  objective: Objective,
  diagnostics: Diagnostic[],
  timingsMs: Record<string, number> = {},
): CompileReport {
  return {
    status,
    objective: { name: objective, value: null, bound: null },
    counts: { classes: 0, guaranteed: 0, rules: 0, queues: 0 },
    statements: [],
    guaranteed: [],
    reserved: [],
    unenforced: [],
    check: { status: 'skipped', findings: [] },
    diagnostics,
    timingsMs,
  };
}

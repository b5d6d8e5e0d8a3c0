// The library's whole promise. It ships as it is, so it imports nothing; index.ts is checked against it.

/** Reads a policy's syntax. It resolves no names; `check` does. */
export function parse(policy: string): ParseResult;

/** Reads a topology in any format that Merlin knows, and assigns its ports and addresses. */
export function importTopology(content: string | Uint8Array, options?: ImportOptions): ImportResult;

/** As `merlin check --json`: every diagnostic that needs no solver. */
export function check(policy: string, options?: { topology?: Topology }): CheckResult;

/** As `merlin verify --json`: whether `child` refines `parent`. */
export function verify(
  parent: string,
  child: string,
  options?: { topology?: Topology },
): VerifyResult;

/** As `merlin compile --json`. It runs in a process of its own, so the caller's is not held up. */
export function compile(
  topology: Topology,
  policy: string,
  options?: CompileOptions,
): Promise<CompileResult>;

export interface Diagnostic {
  severity: 'error' | 'warning' | 'notice';
  /** The cause on the first line; evidence and the way out on any further ones. */
  message: string;
  /** The argument that it is about: `policy`, `topology`, `parent` or `child`. */
  file: string;
  /** Lines and columns count from 1, and the end is just past the last character at fault. */
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
}

export interface VerifyResult extends CheckResult {
  valid: boolean;
}

/** A statement, or a loop under the name that reports give it. */
export interface Statement {
  name: string;
  line: number;
  endLine: number;
}

export interface ParseResult extends CheckResult {
  /** In standard form, as `merlin fmt` prints it. Present exactly when no diagnostic is an error. */
  text?: string;
  /** Empty when there is no `text`. */
  statements: Statement[];
}

export interface ImportOptions {
  /** Puts one host on each switch that has none. */
  addHosts?: boolean;
  /** For links that state no capacity. The default is 1 Gbit/s. */
  defaultCapacityBps?: number;
}

export interface ImportResult extends CheckResult {
  /** Present exactly when no diagnostic is an error. */
  topology?: Topology;
}

/** Merlin JSON. Ports and hosts' addresses may be left out; `importTopology` always gives them. */
export interface Topology {
  version: 1;
  nodes: TopologyNode[];
  links: Link[];
}

export interface TopologyNode {
  name: string;
  kind: 'switch' | 'host' | 'middlebox';
  label?: string;
  ip?: string;
  mac?: string;
  subnet?: string;
  functions?: string[];
  /** The settings of some of its functions, by name. */
  parameters?: Record<string, FunctionParameters>;
  limits?: { rules?: number; queues?: number };
  x?: number;
  y?: number;
  latitude?: number;
  longitude?: number;
}

export interface FunctionParameters {
  texts?: string[];
  deny?: string;
  allow?: string;
  log?: boolean;
  dscp?: number;
  pool?: string;
  port?: number;
  returnPort?: number;
}

export interface Link {
  a: string;
  aPort?: number;
  b: string;
  bPort?: number;
  capacityBps: number;
  halfDuplex?: boolean;
}

export type Objective = 'shortest' | 'min-max-ratio' | 'min-max-reserved';

export interface CompileOptions {
  /** The default is `shortest`. */
  objective?: Objective;
  /** For finding a plan. The default is 60. */
  timeLimitSeconds?: number;
  /** The search ends this close to the proven bound: a fraction, by default 0.01. */
  gap?: number;
  /** Runs the checker on the configs however large they are. */
  check?: boolean;
  /** A folder for the plan and the files of each device, as with `--out`. */
  out?: string;
  /** Ends the compilation, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Without a plan, counts are 0 and lists are empty. */
export interface CompileResult extends CheckResult {
  /** Only `optimal` and `feasible` have a plan. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'unknown' | 'invalid';
  /** `bound` is a proven lower bound on `value`. */
  objective: { name: Objective; value: number | null; bound: number | null };
  counts: { classes: number; guaranteed: number; rules: number; queues: number };
  statements: (Statement & { classes: number; minBps: number; maxBps?: number; drops: boolean })[];
  guaranteed: GuaranteedClass[];
  /** In the order of the topology's links. */
  reserved: { abBps: number; baBps: number }[];
  /** What the policy asks for and the configs do not enforce. */
  unenforced: string[];
  check: { status: 'passed' | 'failed' | 'skipped'; findings: Finding[] };
  /** Only when the guarantees are proven not to fit. */
  bottleneck?: Bottleneck;
  timingsMs: Record<string, number>;
}

export interface GuaranteedClass {
  statement: string;
  src: string;
  dst: string;
  minBps: number;
  path: string[];
  /** Indexes into the topology's links, one for each hop. */
  links: number[];
  functions: { name: string; at: string }[];
}

/** A way in which the configs depart from the policy. */
export interface Finding {
  kind: string;
  statement?: string;
  cause: string;
  example?: { from: string; packet: string; unfiltered: boolean; path: string[] };
}

export interface Bottleneck {
  links: { link: number; from: string; to: string }[];
  statements: { name: string; minBps: number }[];
  shortfallBps: number;
  /** All guarantees fit when they are scaled by this. */
  fittingFraction: number;
}

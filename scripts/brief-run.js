/**
 * Node's flags for checks and unit tests, which run much code for a short time: V8 collects less
 * often, and optimizes only what is hottest. The product's own processes never get them.
 */
export const BRIEF_RUN = [
  '--max-semi-space-size=64',
  '--wasm-tiering-budget=100000000',
  // Later versions have no such flag, and would refuse to start.
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=1000000'] : []),
];

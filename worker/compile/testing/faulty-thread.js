// Stands in for the compile thread, and breaks in the way that the policy text names.
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';

const identity = (heldBytes) => ({ report: { threadId }, heldBytes });

const FAULTS = {
  none: () => identity(0),
  grow: () => identity(2 ** 40),
  'hoard if warm': (_, task) => (task.warm ? FAULTS.hoard() : identity(0)),
  spin(port) {
    for (const stage of ['parse', 'classify', 'trees', 'provision']) port.postMessage({ stage });
    for (;;);
  },
  abort() {
    throw new WebAssembly.RuntimeError(`Aborted(). ${'minified source '.repeat(10_000)}`);
  },
  hoard() {
    for (const kept = []; ;) kept.push(new Array(100_000).fill(kept.length));
  },
  exit() {
    process.exit(1);
  },
  async 'emit slowly'(port) {
    port.postMessage({ stage: 'emit' });
    await sleep(2500);
    return { report: { status: 'feasible' } };
  },
};

/** "plan, then FAULT" breaks in the solver. "lucky plan" is one that only the solver finds. */
export default ({ task, progressPort }) => {
  const [before, fault] = task.policy.split(', then ');
  if (!fault) return FAULTS[before](progressPort, task);
  if (task.localOnly) {
    const [status, value] = before === 'plan' ? ['feasible', 7] : ['unknown', null];
    return { report: { status, objective: { value }, diagnostics: [] } };
  }
  progressPort.postMessage({ stage: 'provision' });
  progressPort.postMessage({ stage: 'provision', value: 7, bound: 5 });
  return FAULTS[fault](progressPort);
};

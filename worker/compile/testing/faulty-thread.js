// Stands in for the compile thread, and breaks in the way that the policy text names.
import { setTimeout as sleep } from 'node:timers/promises';

const FAULTS = {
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

export default ({ task, progressPort }) => FAULTS[task.policy](progressPort);

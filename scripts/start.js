// `npm start` and `npm run dev`: set up, then become `merlin serve`.
import { setUp } from './set-up.js';

const shell = process.ppid;
setUp();
const flags = process.argv.slice(2);
if (flags[0] === '--hot-reload') {
  flags.shift();
  process.env.MERLIN_HOT_RELOAD = '1';
}
process.argv.splice(2, Infinity, 'serve', ...flags);

// npm passes SIGTERM only to its shell, which may end without passing it on.
setInterval(() => process.ppid !== shell && process.kill(process.pid, 'SIGTERM'), 500).unref();

await import('../dist/merlin.js');

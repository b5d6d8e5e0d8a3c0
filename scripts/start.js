// `npm start` and `npm run dev`: set up, then become `merlin serve`, so that signals reach it.
import { setUp } from './set-up.js';

setUp();
const flags = process.argv.slice(2);
if (flags[0] === '--hot-reload') {
  flags.shift();
  process.env.MERLIN_HOT_RELOAD = '1';
}
process.argv.splice(2, Infinity, 'serve', ...flags);
await import('../dist/merlin.js');

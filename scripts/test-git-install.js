// `npm run test:git-install`: the test of the tarball, on an install of HEAD from this checkout's git URL.
import { setUp } from './set-up.js';
import { run, tool } from './support.js';

setUp();
run(process.execPath, [tool('vitest'), 'run', '--reporter=verbose', 'library/install.service'], {
  env: { MERLIN_INSTALL_FROM: 'git' },
});

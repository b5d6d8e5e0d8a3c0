// npm runs this after `npm ci` in a checkout, which needs only the command. It also runs this, and
// not `prepack`, before it packs the clone of a git URL for another project, which needs the pages too.
import { existsSync, realpathSync } from 'node:fs';
import { ROOT, run } from './support.js';

const project = process.env.npm_config_local_prefix ?? ROOT;
const isOwn = existsSync(project) && realpathSync(project) === realpathSync(ROOT);
run(process.execPath, [isOwn ? 'scripts/build-node.js' : 'scripts/prepack.js']);

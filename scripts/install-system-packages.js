// A process of its own, so that `npm test` can install npm's packages meanwhile.
import { ensureSystemPackages } from './system-packages.js';

ensureSystemPackages();

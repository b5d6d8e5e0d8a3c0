import { afterAll, beforeAll, expect, test } from 'vitest';
import { build } from '@/worker/testing/processes';
import { LIMITS } from '.';
import { Product } from './product';
import { runTrial, trialsOf } from './trial';

const product = new Product();
beforeAll(() => build('node', 'pages'), 600_000);
afterAll(() => product.close());

const trials = Object.values(LIMITS).flat().flatMap(trialsOf);

test.each(trials.filter(({ isCheap }) => isCheap).map((one) => [one.title, one.side, one]))(
  '%s: %s',
  async (_title, _side, trial) => expect((await runTrial(trial, product)).fault).toBeUndefined(),
);

import { expect, it } from 'vitest';
import { refusal } from '@/lib/pipeline/report';
import { CompileCrash } from '../runner';
import { compileWhatFits, partsOf } from './fallback';

/** Tenants that take `projected` of a link until their refinements, which take `refined`, are let in. */
async function fit(room, tenants) {
  const delegations = tenants.map((tenant, index) => ({
    id: `t${index}`,
    refinement: 'refined' in tenant ? '' : null,
    changedIn: index,
    projected: 0,
    ...tenant,
  }));
  let compiles = 0;
  const { report, setAside } = await compileWhatFits(partsOf(delegations), async (aside) => {
    compiles++;
    const has = (id, part) => !aside.some((one) => one.id === id && one.part === part);
    const taken = delegations
      .filter(({ id }) => has(id, 'grant'))
      .map(({ id, projected, refined = projected }) =>
        has(id, 'refinement') ? refined : projected,
      )
      .reduce((sum, bps) => sum + bps, 0);
    if (taken === Infinity) throw new CompileCrash('out of memory');
    return { report: refusal(taken <= room ? 'optimal' : 'infeasible', 'shortest', []) };
  });
  return {
    status: report.status,
    compiles,
    aside: setAside.map(({ id, part }) => `${id} ${part}`),
  };
}

it('compiles once when all fit, and twice when the fault is the root policy', async () => {
  const tenants = [{ refined: 5 }, { refined: 5 }];
  expect(await fit(10, tenants)).toEqual({ status: 'optimal', compiles: 1, aside: [] });
  expect(await fit(-1, tenants)).toMatchObject({ status: 'infeasible', compiles: 2 });
});

it('sets aside the refinement that changed last', async () => {
  const { aside } = await fit(10, [{ refined: 6, changedIn: 9 }, { refined: 6 }]);
  expect(aside).toEqual(['t0 refinement']);
});

it('finds among many the one that crashes the compiler', async () => {
  const tenants = Array.from({ length: 500 }, (_, at) => ({ refined: at === 123 ? Infinity : 0 }));
  expect(await fit(0, tenants)).toMatchObject({ status: 'optimal', aside: ['t123 refinement'] });
});

it('keeps a grant that fits only as it is refined', async () => {
  const { aside } = await fit(10, [{ projected: 20, refined: 1 }, { projected: 20 }, {}]);
  expect(aside).toEqual(['t1 grant']);
});

it('gives a plan within a bounded number of compiles, however many are at fault', async () => {
  const { status, compiles } = await fit(0, Array(500).fill({ refined: 1 }));
  expect(status).toBe('optimal');
  expect(compiles).toBeLessThanOrEqual(32);
});

import { expect, it } from 'vitest';
import { MAX_DELEGATION_DEPTH, MAX_DELEGATIONS, MAX_REFINED_LENGTH } from '@/lib/api/delegations';
import { applyChange } from './apply-change';

const grant = { predicate: 'true', locations: [], share: 1 };
const create = (all, name, parentId = null) =>
  applyChange(all, { kind: 'create', id: name, name, parentId, grant }, 1);

function grow(count, parentOf) {
  const all = [];
  while (all.length < count) all.push(create(all, `d${all.length}`, parentOf(all)));
  return all;
}

it('refuses a delegation that is too deep, one too many, or of a name that is taken', () => {
  const chain = grow(MAX_DELEGATION_DEPTH, (all) => all.at(-1)?.id);
  expect(() => create(chain, 'x', chain.at(-1).id)).toThrow('at most 16 deep');
  expect(() => create(chain, 'd3')).toThrow('d3 is taken');
  expect(() => create(chain, 'x', 'gone')).toThrow('no such delegation');
  const full = grow(MAX_DELEGATIONS, () => null);
  expect(() => create(full, 'x')).toThrow('at most 500');
});

it('takes the same refinement again under any revision, and bounds the sum of all', () => {
  const [one, other] = grow(2, () => null);
  const all = [{ ...one, refinement: 'x'.repeat(MAX_REFINED_LENGTH), revision: 3 }, other];
  const refine = (id, text, baseRevision) =>
    applyChange(all, { kind: 'refine', id, text, baseRevision }, 2);
  expect(refine('d0', all[0].refinement, 0).revision).toBe(3);
  expect(() => refine('d0', 'y', 2)).toThrow('at revision 3');
  expect(refine('d0', 'y', 3)).toMatchObject({ refinement: 'y', revision: 4 });
  expect(() => refine('d1', 'y', 0)).toThrow('16,000,000 characters together');
});

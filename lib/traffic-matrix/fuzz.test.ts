import { expect, it } from 'vitest';
import { hasErrors } from '@/lib/common/diagnostic';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { importTopology } from '@/lib/topology/import';
import * as samples from '@/lib/topology/testing/data-sets';
import { accepted } from '@/lib/topology/testing/outcomes';
import { importTrafficMatrix } from '.';

const PIECES = [
  ...'[]()<>"#&,;.|\t\n -0\0\ud800',
  ...['', '1e999', '-1', '1,500', '__proto__', 'constructor', '&#0;', '&#9999999;', 'sep=;\n'],
];

/** Cuts, inserts and copies characters, words and lines. */
function damaged(text, random) {
  for (let count = random.between(1, 4); count > 0; count--) {
    const parts = text.split(random.pick([/(?=[^])/, /\b/, /^/m]));
    const put = random.pick(random.chance(0.5) ? PIECES : parts);
    parts.splice(random.between(0, parts.length - 1), random.between(0, 2), put);
    text = parts.join('');
  }
  return text;
}

const network = accepted(samples.SNDLIB_NATIVE, { addHosts: true }).topology;

it.each(Object.entries(samples))(
  'answers damaged %s with a result or an error',
  (_name, sample) => {
    const outcomes = new Set();
    for (const seed of seeds(200)) {
      const text = damaged(sample, new Random(seed));
      const { topology, diagnostics } = importTopology(text);
      expect(hasErrors(diagnostics), text).toBe(!topology);
      if (topology) expect(importTopology(JSON.stringify(topology)).topology, text).toBeDefined();

      const { policy, diagnostics: said } = importTrafficMatrix(text, network);
      expect(hasErrors(said), text).toBe(!policy);
      if (policy) expect(checkPolicy(policy, network), text).toEqual([]);
      outcomes.add(Boolean(topology ?? policy));
    }
    expect(outcomes.size).toBe(2);
  },
);

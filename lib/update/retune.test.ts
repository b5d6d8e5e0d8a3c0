import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { randomScenario } from '@/lib/pipeline/testing/scenario';
import { checkVersion } from './check';
import { renumber } from './renumber';
import { differsOnlyInRates, retune } from './retune';
import { stageUpdate } from './stages';
import { NOTHING } from './version';

async function checked(text, topology, running = NOTHING) {
  const { plan, configs } = await compileText(text, topology, { check: false });
  if (!configs) return undefined;
  const version = renumber(running, { topology, configs });
  let ledger;
  expect(checkVersion(plan, version, (proved) => (ledger = proved))).toEqual([]);
  return { plan, version, ledger };
}

test('a retuned version passes the whole checker exactly when it has no faults', async () => {
  const seen = { passed: 0, overbooked: 0 };
  for (const seed of seeds(30)) {
    const random = new Random(seed);
    const { text, topology } = randomScenario(random);
    const { plan: plain } = await compileText(text, topology, { check: false });
    const rated = (plain?.statements ?? [])
      .filter(({ name, drops, blocks }) => !drops && blocks.length > 0 && !name.startsWith('loop'))
      .map(({ name }) => random.pick([`min(${name}, 1Mbps)`, `max(${name}, 900Mbps)`]));
    const running = await checked([text, ...rated].join(';\n'), topology);
    if (!running) continue;
    const most = random.pick([1e6, 1e9]);
    const other = (bps) => bps && random.between(1, most);
    const statements = running.plan.statements.map((statement) => ({
      ...statement,
      caps: statement.caps.map((cap) => ({ ...cap, maxBps: other(cap.maxBps) })),
      paths: statement.paths.map((path) => ({ ...path, minBps: other(path.minBps) })),
    }));
    const plan = { ...running.plan, statements };
    expect(differsOnlyInRates(running.plan, plan)).toBe(true);
    const { version, faults } = retune(running.version, running.ledger, statements);
    const causes = checkVersion(plan, version).map(({ kind }) => kind);
    expect(new Set(causes), `seed ${seed}`).toEqual(new Set(faults.length ? ['overbooked'] : []));
    const { nodes, needsDrain } = stageUpdate(running.version, version);
    const parts = nodes.flatMap(({ changes }) => Object.keys(changes));
    expect(parts.filter((part) => !['meters', 'queues', 'shapers'].includes(part))).toEqual([]);
    if (faults.length === 0) expect(needsDrain).toBe(false);
    if (nodes.length > 0) seen[faults.length > 0 ? 'overbooked' : 'passed']++;
  }
  expect(seen.passed).toBeGreaterThan(5);
  expect(seen.overbooked).toBeGreaterThan(1);
});

const topology = sketch('h1-s1-s2-h2 h3-s1 s1-m1:dpi');
const policy = (min, max, path = '.* dpi .*') =>
  `[ x : ip.dst = 10.0.0.2 -> ${path} ], min(x, ${min}Mbps) and max(x, ${max}Mbps)`;

test('retuning gives what compiling the new rates gives', async () => {
  const running = await checked(policy(10, 50), topology);
  const next = await checked(policy(30, 40), topology, running.version);
  expect(differsOnlyInRates(running.plan, next.plan)).toBe(true);
  expect(retune(running.version, running.ledger, next.plan.statements)).toEqual({
    version: next.version,
    faults: [],
  });
});

test.each([
  ['a guarantee that goes', policy(0, 50)],
  ['a cap of 0', policy(0, 0)],
  ['another path', policy(10, 50, '.*')],
  ['other packets', policy(10, 50).replace('->', 'and tcp.dst = 80 ->')],
])('%s is more than a change of rates', async (_, text) => {
  const [one, other] = await Promise.all([policy(10, 50), text].map((t) => checked(t, topology)));
  expect(differsOnlyInRates(one.plan, other.plan)).toBe(false);
});

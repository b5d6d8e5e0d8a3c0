import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { compose } from '../compose';
import { checkStep } from './check-step';
import { negotiate } from './index';
import { overlay, ratesOf, ratesUnder } from './rates';
import { M, randomDemand, randomStance, sender } from './testing/trees';

const topology = sketch('h1-s1-s2-h4 h2-s1 h3-s2');
const ROOT = `[ web : tcp.dst = 80 -> .* ; mail : tcp.dst = 25 -> .* ; dns : udp.dst = 53 -> .* ]
forall (s, d) in distinct(hosts, hosts): tcp.dst = 22 -> .* at max(9Mbps);
[ rest : true -> .* ],
max(web + mail, 60Mbps) and min(web, 7Mbps) and max(dns, 11Mbps)`;

function composeWithShares(random) {
  const tenant = (id, parentId, predicate) => {
    const share = 0.05 + 0.3 * random.fraction();
    return { id, name: id, parentId, predicate, locations: [], share, refinement: null };
  };
  return compose(ROOT, topology, [
    tenant('one', null, 'ip.src = 10.0.0.1'),
    tenant('two', null, 'ip.src = 10.0.0.2'),
    tenant('inner', 'one', 'ip.dst = 10.0.0.4'),
  ]);
}

const planOf = async ({ text }) => (await compileText(text, topology, { check: false })).plan;

test("a composition's rates on a plan of its outline are what compiling it gives", async () => {
  const deployed = composeWithShares(new Random(-1));
  const plan = await planOf(deployed);
  for (const seed of seeds(8)) {
    const current = composeWithShares(new Random(seed));
    expect(current.outline).toBe(deployed.outline);
    const rates = ratesUnder(current, plan);
    expect(rates, `seed ${seed}`).toEqual(ratesOf(await planOf(current)));
    expect(rates).not.toEqual(ratesOf(plan));
  }
});

test("steps over a composition's pools keep to the root's own terms", async () => {
  const plan = await planOf(composeWithShares(new Random(-1)));
  for (const seed of seeds(30)) {
    const random = new Random(seed);
    const composition = composeWithShares(random);
    const senders = new Map(
      ratesUnder(composition, plan).map(({ name, caps }) => [
        name,
        caps.map(({ src, maxBps }) =>
          sender(src, maxBps, randomDemand(random, { baseBps: maxBps })),
        ),
      ]),
    );
    const stances = new Map([null, 'one', 'two', 'inner'].map((id) => [id, randomStance(random)]));
    const agenda = { pools: composition.pools, senders, stances, accounts: new Map() };
    const step = negotiate(agenda);
    expect(checkStep(agenda, step), `seed ${seed}`).toEqual([]);
    const sumOf = (names) =>
      [...senders]
        .flatMap(([name, all]) => (names.test(name) ? all : []))
        .reduce((sum, one) => sum + step.caps.get(one), 0);
    expect(sumOf(/web|mail/), `seed ${seed}`).toBeLessThanOrEqual(60 * M);
    expect(sumOf(/dns/), `seed ${seed}`).toBeLessThanOrEqual(11 * M);
    expect(sumOf(/./), `seed ${seed}`).toBeLessThanOrEqual(80 * M);
  }
});

test('a guarantee that a failure has taken stays lost, and a cap that it has taken stays away', () => {
  const paths = (...rates) => rates.map((minBps, dst) => ({ src: 9, dst, minBps }));
  const caps = (...pairs) => pairs.map(([src, maxBps]) => ({ src, maxBps }));
  const running = { name: 'x', caps: caps([2, 10]), paths: paths(0, 5) };
  const wanted = { name: 'x', caps: caps([1, 20], [2, 30]), paths: paths(6, 7, 8) };
  expect(overlay(running, wanted)).toEqual({ name: 'x', caps: caps([2, 30]), paths: paths(0, 7) });
});

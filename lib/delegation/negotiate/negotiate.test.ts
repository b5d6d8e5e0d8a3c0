import { describe, expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkStep } from './check-step';
import { measuredDemand, withDeclared } from './demand';
import { negotiate } from './index';
import { M, randomDemand, randomStance, randomTree, sender, stance } from './testing/trees';

const total = (values) => values.reduce((all, one) => all + one, 0);

function flat(scheme, senders, sizeBps = total(senders.map(({ baseBps }) => baseBps))) {
  return {
    pools: [{ owner: null, sizeBps, statements: ['x'], accounts: [] }],
    stances: new Map([[null, stance({ scheme })]]),
    senders: new Map([['x', senders]]),
    accounts: new Map(),
  };
}

/** Tenants with equal shares of 60 Mbit/s. Each is its stance, and the demands of its senders. */
function tenants(scheme, ...all) {
  const shareBps = (60 * M) / all.length;
  const agenda = flat(scheme, [], 60 * M);
  all.forEach(([fields, ...demands], index) => {
    const owner = `t${index}`;
    const own = demands.map((mbps, at) => sender(`h${at}`, shareBps / demands.length, mbps * M));
    const pools = [{ owner, sizeBps: shareBps, statements: [owner], accounts: [] }];
    agenda.pools[0].accounts.push({ delegation: owner, shareBps, pools });
    agenda.senders.set(owner, own);
    agenda.stances.set(owner, stance(fields));
  });
  return agenda;
}

const sendersOf = (agenda) => [...agenda.senders.values()].flat();

/** Takes a step and installs it. Gives the caps in Mbit/s. */
function advance(agenda) {
  const step = negotiate(agenda);
  expect(checkStep(agenda, step)).toEqual([]);
  agenda.accounts = step.accounts;
  return sendersOf(agenda).map((one) => (one.capBps = step.caps.get(one)) / M);
}

const three = (...demands) => demands.map((mbps, at) => sender(`h${at}`, 20 * M, mbps && mbps * M));

describe('max-min', () => {
  test.each([
    { demands: [10, 40, 40], caps: [10, 25, 25] },
    { demands: [10, 40, 0], caps: [10, 40, 10] },
    { demands: [5, 5, 5], caps: [20, 20, 20] },
    { demands: [0, Infinity, 0], caps: [0.4, 59.2, 0.4] },
    { demands: [null, 40, 10], caps: [20, 30, 10] },
  ])('gives demands of $demands caps of $caps', ({ demands, caps }) => {
    expect(advance(flat('max-min', three(...demands)))).toEqual(caps);
  });

  test('leaves no sender short while another has more for its weight, or the pool has room', () => {
    let short = 0;
    for (const seed of seeds(300)) {
      const random = new Random(seed);
      const senders = random.list(1, 8, (index) => {
        const baseBps = random.between(2, 100) * M;
        const guaranteeBps = random.between(0.05 * baseBps, baseBps / random.pick([1, 10]));
        return sender(`h${index}`, baseBps, randomDemand(random, { baseBps }), { guaranteeBps });
      });
      const agenda = flat('max-min', senders);
      advance(agenda);
      expect(total(senders.map(({ capBps }) => capBps))).toBe(agenda.pools[0].sizeBps);
      for (const poor of senders.filter(({ capBps, demandBps }) => capBps < demandBps)) {
        short++;
        for (const rich of senders.filter(({ capBps, guaranteeBps }) => capBps > guaranteeBps)) {
          expect(rich.capBps, `seed ${seed}`).toBeLessThanOrEqual(rich.demandBps);
          const [more, less] = [(rich.capBps - 1) / rich.baseBps, (poor.capBps + 1) / poor.baseBps];
          expect(more, `seed ${seed}`).toBeLessThanOrEqual(less);
        }
      }
    }
    expect(short).toBeGreaterThan(300);
  });
});

describe('AIMD', () => {
  test('adds a tenth of the pool at each step, and halves when that is full', () => {
    const agenda = flat('aimd', three(Infinity, Infinity, Infinity));
    const first = Array.from({ length: 8 }, () => advance(agenda)[0]);
    expect(first).toEqual([10, 12, 14, 16, 18, 20, 10, 12]);
  });

  test('brings an unfair start together, and leaves an idle pool alone', () => {
    const agenda = flat('aimd', three(Infinity, Infinity, 0));
    sendersOf(agenda).forEach((one, index) => (one.capBps = [58, 1, 1][index] * M));
    const [one, other] = Array.from({ length: 60 }, () => advance(agenda)).at(-1);
    expect(Math.abs(one - other)).toBeLessThan(0.1);
    expect(advance(flat('aimd', three(0, 3, 0)))).toEqual([20, 20, 20]);
  });
});

describe('tenants', () => {
  const lends = { lends: true };

  test.each([
    ['all lend', 'max-min', [lends, lends], [10, 25, 25]],
    ['the modest one does not lend', 'max-min', [{}, lends], [20, 20, 20]],
    ['one does not borrow', 'max-min', [lends, { borrows: false }], [10, 20, 30]],
    ['their parent is fixed', 'fixed', [lends, lends], [20, 20, 20]],
  ])('when %s', (_, scheme, [first, second], caps) => {
    expect(advance(tenants(scheme, [first, 10], [second, 40], [{}, 40]))).toEqual(caps);
  });

  test('a lender keeps what its own scheme needs to meet its demands', () => {
    const under = (scheme) =>
      advance(tenants('max-min', [{ lends: true, scheme }, 9, 1], [{}, 60]));
    expect(under('max-min')).toEqual([9, 1, 50]);
    expect(under('fixed')).toEqual([9, 9, 42]);
  });

  test('a loan stays with a sender that is out of reach, until consent is withdrawn', () => {
    const agenda = tenants('max-min', [lends, 10], [{}, 60]);
    expect(advance(agenda)).toEqual([10, 50]);
    const [lender, borrower] = sendersOf(agenda);
    [lender.demandBps, borrower.isOutOfReach] = [Infinity, true];
    expect(advance(agenda)).toEqual([10, 50]);
    agenda.stances.delete('t0');
    expect(advance(agenda)).toEqual([30, 30]);
  });
});

describe('on random trees', () => {
  const beneath = (agenda, pools) =>
    pools.flatMap(({ statements, accounts }) => [
      ...statements.flatMap((name) => agenda.senders.get(name)),
      ...accounts.flatMap((account) => beneath(agenda, account.pools)),
    ]);
  const accountsIn = (pools) =>
    pools.flatMap(({ accounts }) => accounts.flatMap((one) => [one, ...accountsIn(one.pools)]));

  function shake(random, agenda, { gaps }) {
    for (const owner of agenda.owners) {
      if (random.chance(0.3)) agenda.stances.set(owner, randomStance(random));
    }
    for (const one of sendersOf(agenda)) {
      one.demandBps = gaps && random.chance(0.1) ? null : randomDemand(random, one);
      one.isOutOfReach = gaps && random.chance(0.05);
    }
  }

  test('no pool is exceeded, half way either, and no guarantee is undercut', () => {
    let moved = 0;
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const agenda = randomTree(random);
      for (let turn = 0; turn < 8; turn++) {
        shake(random, agenda, { gaps: true });
        const before = new Map(sendersOf(agenda).map((one) => [one, one.capBps]));
        advance(agenda);
        // Any of them may have been lowered yet or, once all have, raised.
        const halfWay = (from) => (one) =>
          random.pick([from(one), Math.min(before.get(one), one.capBps)]);
        const [old, fresh] = [(one) => before.get(one), (one) => one.capBps];
        for (const pool of agenda.pools) {
          for (const capOf of [halfWay(old), halfWay(fresh), fresh]) {
            const installed = total(beneath(agenda, [pool]).map(capOf));
            expect(installed, `seed ${seed}`).toBeLessThanOrEqual(pool.sizeBps);
          }
        }
        for (const { delegation, pools } of accountsIn(agenda.pools)) {
          if (agenda.stances.get(delegation)?.borrows !== false) continue;
          for (const pool of pools) {
            const installed = total(beneath(agenda, [pool]).map(fresh));
            expect(installed, `seed ${seed}`).toBeLessThanOrEqual(pool.sizeBps);
          }
        }
        const wrong = sendersOf(agenda).filter(({ capBps, baseBps, guaranteeBps, isPinned }) =>
          isPinned ? capBps !== baseBps : capBps < Math.max(1, guaranteeBps),
        );
        expect(wrong, `seed ${seed}`).toEqual([]);
        moved += sendersOf(agenda).filter((one) => one.capBps !== before.get(one)).length;
      }
    }
    expect(moved).toBeGreaterThan(2000);
  });

  test('the senders of a fixed tenant fall below their bases only if it lends', () => {
    const seen = { kept: 0, lent: 0 };
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const agenda = randomTree(random);
      for (let turn = 0; turn < 8; turn++) {
        shake(random, agenda, { gaps: false });
        advance(agenda);
        for (const { delegation, pools } of accountsIn(agenda.pools)) {
          const { scheme, lends } = agenda.stances.get(delegation) ?? stance({});
          if (scheme !== 'fixed') continue;
          const own = pools.flatMap(({ statements }) => statements);
          const hasLess = own
            .flatMap((name) => agenda.senders.get(name))
            .some(({ capBps, baseBps }) => capBps < baseBps);
          if (lends) seen.lent += Number(hasLess);
          else expect(hasLess, `seed ${seed}, turn ${++seen.kept}`).toBe(false);
        }
      }
    }
    expect(Math.min(seen.kept, seen.lent)).toBeGreaterThan(50);
  });

  test('with no stances, every sender has its base, whatever it had', () => {
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const agenda = randomTree(random);
      for (let turn = 0; turn < 3; turn++) shake(random, agenda, { gaps: false });
      advance(agenda);
      agenda.stances.clear();
      const bases = sendersOf(agenda).map(({ baseBps }) => baseBps / M);
      expect(advance(agenda), `seed ${seed}`).toEqual(bases);
    }
  });
});

describe('the check of a step', () => {
  test.each([
    ['a pool of the root is exceeded', [20, 20, 21], [20, 20, 21]],
    ['a pool of t2 is exceeded', [20, 20, 20], [20, 20, 20.000001]],
    ['t1 lends without consent', [20, 19, 21], [20, 19, 21]],
    ['t1 is given more than its own caps allow', [19, 21, 20], [19, 21, 20]],
    ['h0 under t0 is capped below its guarantees', [4, 20, 36], [4, 20, 36]],
    ['h0 under t2 is capped below its guarantees', [20, 20, 20], [20, 20, 0]],
    ['h0 under t0 is given no rate', [20, 20, 20], [NaN, 20, 20]],
  ])('finds that %s', (fault, accounts, caps) => {
    const agenda = tenants('max-min', [{ lends: true }, 1], [{ borrows: false }, 1], [{}, 1]);
    agenda.senders.get('t0')[0].guaranteeBps = 5 * M;
    const zip = (keys, mbps) => new Map(keys.map((key, at) => [key, Math.round(mbps[at] * M)]));
    const step = {
      accounts: zip(agenda.pools[0].accounts, accounts),
      caps: zip(sendersOf(agenda), caps),
    };
    expect(checkStep(agenda, step)).toEqual([expect.stringContaining(fault)]);
  });
});

describe('demand', () => {
  test.each([
    ['well under its cap', 10, 0, 20, 11],
    ['at its cap', 19.5, 0, 20, Infinity],
    ['at the cap that it had before a rise', 10, 0, 10.2, Infinity],
    ['at the cap that it has after a fall', 22, 0, 40, Infinity],
    ['losing packets to its meter', 12, 1, 20, Infinity],
    ['about as it was', 18, 0, 20, 20],
    ['idle', 0, 0, 20, 0],
  ])('of a sender that is %s', (_, offered, metered, earlierCap, demand) => {
    const usage = { offeredBps: offered * M, meteredBps: metered * M };
    expect(measuredDemand(usage, earlierCap * M, 20 * M)).toBe(demand * M);
  });

  test("of a whole statement goes to the senders that are busy, after each one's own", () => {
    const demands = [
      { statement: 'x', bps: 30 * M },
      { statement: 'x', src: 'h0', bps: 5 * M },
    ];
    const declared = withDeclared(three(Infinity, 2, Infinity), demands);
    expect(declared.map(({ demandBps }) => demandBps / M)).toEqual([5, 2, 23]);
  });
});

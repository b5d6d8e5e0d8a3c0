import { DEFAULT_STANCE, SCHEME_NAMES } from '../../types';

export const M = 1e6;

export const sender = (src, baseBps, demandBps, fields = {}) => ({
  src,
  baseBps,
  guaranteeBps: 0,
  capBps: baseBps,
  demandBps,
  isDeclared: false,
  isPinned: false,
  isOutOfReach: false,
  ...fields,
});

export const stance = (fields) => ({ ...DEFAULT_STANCE, ...fields });

export const randomStance = (random) =>
  stance({
    scheme: random.pick(SCHEME_NAMES),
    lends: random.chance(0.6),
    borrows: random.chance(0.7),
  });

export const randomDemand = (random, { baseBps }) =>
  random.pick([0, Infinity, random.between(0, baseBps), random.between(0, 4 * baseBps)]);

/** Pools and accounts up to four deep, with rates of a few bit/s or of many Gbit/s. */
export function randomTree(random) {
  const most = random.pick([50, 1e6, 1e11]);
  const senders = new Map();
  const owners = [null];
  const slack = () => (random.chance(0.25) ? random.between(1, most) : 0);
  const total = (items, field) => items.reduce((all, item) => all + item[field], 0);

  function statement() {
    const name = `x${senders.size}`;
    const own = random.list(0, 3, (index) => {
      const baseBps = random.chance(0.05) ? 0 : random.between(1, most);
      return sender(`h${index}`, baseBps, 0, {
        guaranteeBps: random.chance(0.3) ? random.between(0, baseBps) : 0,
        isPinned: baseBps === 0 || random.chance(0.05),
      });
    });
    senders.set(name, own);
    return name;
  }

  function account(depth) {
    const delegation = `d${owners.length}`;
    owners.push(delegation);
    const pools = random.list(0, 2, () => pool(delegation, depth));
    return { delegation, shareBps: total(pools, 'sizeBps') + slack(), pools };
  }

  function pool(owner, depth) {
    const statements = random.list(0, 2, statement);
    const accounts = random.list(0, 3 - depth, () => account(depth + 1));
    const own = statements.flatMap((name) => senders.get(name));
    const sizeBps = total(own, 'baseBps') + total(accounts, 'shareBps') + slack();
    return { owner, sizeBps, statements, accounts };
  }

  const pools = random.list(1, 2, () => pool(null, 0));
  statement();
  return { pools, senders, owners, stances: new Map(), accounts: new Map() };
}

import { parsePrefix } from '@/lib/common/addresses';
import type { DraftNode } from './draft';
import { quote, quoteFunction, type Findings } from './findings';
import type { StatedFunction } from './settings';

/** No host answers a packet that comes from one of these. */
const UNUSABLE = [
  { prefix: '0.0.0.0/8', owner: 'the zero addresses' },
  { prefix: '127.0.0.0/8', owner: 'the loopback addresses' },
  { prefix: '224.0.0.0/3', owner: 'the multicast and reserved addresses' },
];

/** A reply finds its way back by its address alone, so each pool's must be its own. */
export function checkPools(
  nodes: DraftNode[],
  functions: StatedFunction[],
  findings: Findings,
): void {
  const pools = functions.flatMap(({ node, name, parameters: { pool } }) =>
    pool === undefined
      ? []
      : [{ prefix: pool, owner: `the pool of ${quoteFunction(node, name)}`, poolAt: node }],
  );
  if (pools.length === 0) return;
  const hosts = nodes
    .filter(({ kind }) => kind === 'host')
    .map(({ name, subnet, ip = '' }) => ({ prefix: subnet ?? ip, owner: `host ${quote(name)}` }));
  const owners: { prefix: string; owner: string; poolAt?: DraftNode }[] = [
    ...pools,
    ...hosts,
    ...UNUSABLE,
  ];
  const claims = owners
    .flatMap((claim) => {
      const interval = parsePrefix(claim.prefix);
      return interval ? [{ ...claim, ...interval }] : [];
    })
    .sort((one, other) => one.low - other.low || other.high - one.high);
  const reported = new Set<object>();
  let widest = claims[0];
  for (const claim of claims.slice(1)) {
    if (claim.low > widest.high) {
      widest = claim;
      continue;
    }
    const [pool, other] = claim.poolAt ? [claim, widest] : [widest, claim];
    if (!pool.poolAt || reported.has(pool)) continue;
    reported.add(pool);
    findings.error(
      `${pool.owner} (${pool.prefix}) overlaps ${other.owner} (${other.prefix})\nchoose a prefix that nothing else uses`,
      pool.poolAt.at,
    );
  }
}

import type { Diagnostic } from '@/lib/common/diagnostic';
import { LimitExceeded } from '@/lib/common/limit';
import { groupBy } from '@/lib/common/maps';
import { sum } from '@/lib/common/sum';
import { Network } from '@/lib/compiler/network';
import { ALL } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import type { Composition, Delegated, Owner, Pool, Standing } from '../types';
import { verifyRefinement } from '../verify';
import { accountsOf, type OwnPool } from './accounts';
import { Estate, type Portion } from './estate';
import {
  checkSpelledPairs,
  packetsIn,
  readGrant,
  refusal,
  textsIn,
  type ReadGrant,
  type Refusal,
} from './grants';
import { openFormulas } from './open-formulas';
import type { CappedParts } from './parts';
import { hasPaths, readPolicy, type Reading } from './reading';
import { Writer } from './writer';

const ORPHANED = refusal('its parent has no policy to hand on');

type Claim = { grant: ReadGrant; packets: PacketSet } | Refusal;
type Projected = { portion: Portion; reading: Reading };

function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    return refusal(error.message);
  }
}

const errorsOf = (diagnostics: Diagnostic[]): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');

class Composer {
  readonly standings: Standing[] = [];
  /** Pools of tenants that hang under none of their parent's. */
  readonly apart: Pool[] = [];
  private readonly children: Map<Owner, Delegated[]>;
  private readonly grants: Map<Delegated, ReadGrant | Refusal>;
  private readonly network: Network;

  constructor(
    private readonly topology: Topology,
    delegations: Delegated[],
    private readonly writer: Writer,
  ) {
    this.network = new Network(topology);
    this.children = groupBy(delegations, ({ parentId }) => parentId);
    this.grants = new Map(delegations.map((one) => [one, readGrant(one, topology)]));
  }

  read(owner: Owner, reporter: Reporter): Reading | undefined {
    const texts = this.childrenOf(owner).flatMap((child) => textsIn(this.grants.get(child)!));
    return readPolicy(reporter, this.topology, texts);
  }

  /** Writes a node's tenants, and then what they leave of its own policy. */
  add(node: Delegated | undefined, reading: Reading): OwnPool[] {
    const owner = node?.id ?? null;
    const claims = new Map(
      this.childrenOf(owner).map((child) => [child, this.claim(child, reading)]),
    );
    const claimed = [...claims.values()].flatMap((claim) =>
      'packets' in claim ? claim.packets : [],
    );
    const estate = new Estate(reading, node ? ALL : reading.policy.space.unionAll(claimed));
    const pools = new Map<CappedParts, Pool>(
      estate.pools.map((one) => [
        one,
        { owner, sizeBps: one.sizeBps, statements: [], accounts: [] },
      ]),
    );
    for (const [child, claim] of claims) {
      const projected =
        'grant' in claim ? orRefusal(() => this.project(child, claim, estate)) : claim;
      if ('diagnostics' in projected) this.addVoid(child, projected);
      else this.addTenant(child, projected, estate, pools);
    }

    const open = node ? undefined : openFormulas(estate);
    const names = this.writer.write(node, estate, open);
    return [...pools].flatMap(([{ parts, sizeBps }, pool]) => {
      if (parts.some(({ source }) => open?.statements.has(source))) return [];
      pool.statements = parts.flatMap((part) => names.get(part) ?? []);
      return { pool, sources: parts.map(({ source }) => source), heldBps: sizeBps - pool.sizeBps };
    });
  }

  private childrenOf(owner: Owner): Delegated[] {
    return this.children.get(owner) ?? [];
  }

  private claim(child: Delegated, reading: Reading): Claim {
    const grant = this.grants.get(child)!;
    if ('diagnostics' in grant) return grant;
    return orRefusal(() => {
      const packets = packetsIn(reading, grant);
      return checkSpelledPairs(reading, packets) ?? { grant, packets };
    });
  }

  private project(
    child: Delegated,
    claim: Exclude<Claim, Refusal>,
    estate: Estate,
  ): Projected | Refusal {
    const portion = estate.project(child.name, claim.grant, claim.packets);
    if ('diagnostics' in portion) return portion;
    const { reading, diagnostics } = this.check(child.id, portion.text);
    if (reading) return { portion, reading };
    return refusal(`its projection cannot be compiled: ${errorsOf(diagnostics)[0].message}`);
  }

  /** There is a reading if the text can be compiled, for all that can be told here. */
  private check(owner: Owner, text: string): { reading?: Reading; diagnostics: Diagnostic[] } {
    const reporter = new Reporter(text);
    const reading = this.read(owner, reporter);
    const isSound = reading && hasPaths(reading, this.network);
    return { reading: isSound ? reading : undefined, diagnostics: reporter.diagnostics };
  }

  private addVoid({ id }: Delegated, { diagnostics }: Refusal): void {
    this.standings.push({
      id,
      state: 'void',
      projection: null,
      diagnostics,
      capBps: null,
      guaranteeBps: 0,
    });
    for (const child of this.childrenOf(id)) this.addVoid(child, ORPHANED);
  }

  private addTenant(
    child: Delegated,
    { portion, reading: projection }: Projected,
    estate: Estate,
    pools: Map<CappedParts, Pool>,
  ): void {
    estate.hand(portion);
    const { id, refinement } = child;
    const { reading: refined, diagnostics } = this.judge(child, portion.text);
    const isCapped = portion.parts.every((part) => part.drops || estate.poolOf.has(part));
    this.standings.push({
      id,
      state: refinement === null ? 'projected' : refined ? 'refined' : 'fallen-back',
      projection: portion.text,
      diagnostics,
      capBps: isCapped ? sum(portion.caps.values()) : null,
      guaranteeBps: sum(portion.guarantees.values()),
    });
    const reading = refined ?? projection;
    const own = this.add(child, reading);
    const { accounts, apart } = accountsOf(id, estate, portion, reading.policy.reporter.text, own);
    for (const pool of apart) this.apart.push(pool);
    for (const [upper, shareBps] of portion.caps) {
      const [pool, account] = [pools.get(upper)!, accounts.get(upper)];
      if (account) pool.accounts.push(account);
      pool.sizeBps -= shareBps - (account?.shareBps ?? 0);
    }
  }

  /** There is a reading if the refinement holds and can be compiled. */
  private judge(
    { id, refinement }: Delegated,
    projection: string,
  ): { reading?: Reading; diagnostics: Diagnostic[] } {
    if (refinement === null) return { diagnostics: [] };
    const { valid, diagnostics } = verifyRefinement(projection, refinement, this.topology);
    if (!valid) return { diagnostics };
    const { reading, diagnostics: faults } = this.check(id, refinement);
    if (!reading) return { diagnostics: faults };
    return checkSpelledPairs(reading) ?? { reading, diagnostics };
  }
}

/**
 * Makes one policy of a tree. Each refinement is verified against its projection as that is now. Of
 * two siblings that clash, the later in `delegations` is void. Undefined if the root has errors.
 */
export function compose(
  rootText: string,
  topology: Topology,
  delegations: Delegated[],
): Composition | undefined {
  const writer = new Writer();
  const composer = new Composer(topology, delegations, writer);
  const reading = composer.read(null, new Reporter(rootText));
  if (!reading) return undefined;
  writer.reserve(reading.statements.map(({ name }) => name));
  const own = composer.add(undefined, reading).map(({ pool }) => pool);
  const { standings, apart } = composer;
  // Loops may have been spelled out for grants that came to nothing.
  if (!writer.hasTenants && standings.length > 0)
    return { ...compose(rootText, topology, [])!, standings };
  const text = writer.hasTenants ? writer.text : rootText;
  const { outline, statements } = writer;
  return { version: 1, text, outline, statements, pools: [...own, ...apart], standings };
}

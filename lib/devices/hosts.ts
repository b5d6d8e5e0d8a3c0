import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import type { Network } from '@/lib/compiler/network';
import type { HostNumber, Plan } from '@/lib/compiler/plan';
import { printName } from '@/lib/policy/names';
import { ofPlainIp } from './cases';
import type { HostCase, HostConfig, HostFilter, Prefix, Shaper } from './config';
import { NO_DECISION, type Decisions, type Share } from './decisions';
import type { Endpoint } from './endpoints';
import { markOf } from './openflow/tables';
import { mergePrefixes } from './prefixes';

/** HTB numbers its classes in 16 bits, and an update needs two sets of them. */
const MAX_SHAPERS = 16_000;

/** A cap of 0. */
const CLOSED = 0;

/** The filter that a sender's destinations with one decision share, if they do. */
type Group = HostFilter | 'by pair' | 'none';

/** Fills in what each host does to its own packets: drop them, shape them, or mark them. */
export class Hosts {
  private readonly shapers: Shaper[][];
  /** By sender and `keyOf`. */
  private readonly shaperIds: Map<number, number>[];
  private readonly filters: HostFilter[][];
  /** By sender and statement: the receivers whose guarantee is lost, and who so have no use for a shaper. */
  private readonly unshaped: Map<number, Set<HostNumber>>[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly endpoints: Endpoint[],
    private readonly decisions: Decisions,
  ) {
    this.shapers = endpoints.map(() => []);
    this.shaperIds = endpoints.map(() => new Map());
    this.filters = endpoints.map(() => []);
    plan.statements.forEach(({ caps, paths }, statement) => {
      for (const { src, dst, maxBps } of caps) {
        if (maxBps === 0) this.shaperIds[src].set(this.keyOf(statement, dst), CLOSED);
        else this.shaperOf(src, statement, dst).maxBps = maxBps;
      }
      for (const { src, dst, minBps } of paths) {
        const isClosed = this.shaperIds[src].get(this.keyOf(statement, dst)) === CLOSED;
        if (!isClosed && minBps > 0) this.shaperOf(src, statement, dst).minBps += minBps;
        if (minBps === 0 && caps.length === 0)
          getOrCreate((this.unshaped[src] ??= new Map()), statement, () => new Set()).add(dst);
      }
    });
  }

  /** `row` is the sender's decision for each destination. */
  addFilters(src: HostNumber, row: Int32Array): void {
    const { decisions } = this;
    if (!decisions.sendsAny(src, this.concernsHost)) return;
    const groups = new Map<number, Group>();
    let decision = NO_DECISION;
    let group: Group = 'none';
    for (let dst = 0; dst < row.length; dst++) {
      if (row[dst] !== decision) {
        decision = row[dst];
        group = groups.get(decision) ?? this.groupOf(decision, src, dst);
        groups.set(decision, group);
      }
      if (group === 'none') continue;
      const { addresses, aliases } = this.endpoints[dst];
      const filter = group === 'by pair' ? this.newFilter(decision, src, dst) : group;
      // Most filters have one destination, and pushing to an empty array makes room for 17.
      if (filter.destinations.length === 0) filter.destinations = [addresses];
      else filter.destinations.push(addresses);
      filter.destinations.push(...aliases);
    }
    for (const filter of this.filters[src])
      if (filter.destinations.length > 1) filter.destinations = mergePrefixes(filter.destinations);
  }

  configs(network: Network, routes: ReadonlyMap<HostNumber, Prefix[]>): HostConfig[] {
    return this.endpoints.flatMap(({ node }, host) => {
      const [shapers, filters] = [this.shapers[host], this.filters[host]];
      if (shapers.length + filters.length === 0 && !routes.has(host)) return [];
      if (shapers.length > MAX_SHAPERS) {
        throw new LimitExceeded(
          `${printName(network.name(node))} sends ${formatCount(shapers.length)} kinds of traffic with rates of their own, and a host can shape ${formatCount(MAX_SHAPERS)}\njoin statements, or let pairs share a rate with forall`,
        );
      }
      const links = network.arcsFrom[node];
      const capacityBps = links.reduce((sum, arc) => sum + network.capacityBps[arc], 0);
      return {
        node: network.name(node),
        capacityBps,
        shapers,
        filters,
        routes: routes.get(host) ?? [],
      };
    });
  }

  private actsOn(share: Share): boolean {
    const { drops, caps, paths } = this.plan.statements[share.statement];
    return drops || caps.length + paths.length > 0 || this.decisions.needsMark(share);
  }

  private readonly concernsHost = (share: Share): boolean =>
    this.actsOn(share) || this.decisions.space.headers(share.packets, 'plain') !== share.packets;

  private groupOf(decision: number, src: HostNumber, dst: HostNumber): Group {
    const shares = this.decisions.sharesOf(decision);
    if (!shares.some(this.concernsHost)) return 'none';
    const byPair = shares.some(
      ({ statement }) => this.isCappedByPair(statement) || this.unshaped[src]?.has(statement),
    );
    return byPair ? 'by pair' : this.newFilter(decision, src, dst);
  }

  private newFilter(decision: number, src: HostNumber, dst: HostNumber): HostFilter {
    const filter = { destinations: [], cases: this.casesOf(decision, src, dst) };
    if (filter.cases.length > 0) this.filters[src].push(filter);
    return filter;
  }

  private casesOf(decision: number, src: HostNumber, dst: HostNumber): HostCase[] {
    const { decisions } = this;
    const all = decisions.sharesOf(decision);
    const shares = all.filter((share) => this.actsOn(share));
    const sets = shares.map(({ packets }) => ofPlainIp(decisions.space, packets));
    const cases = decisions.casesOf([...sets, decisions.unmatchedByPayload(all)]);
    const count = cases.findLastIndex(({ set }) => set >= 0) + 1;
    return cases.slice(0, count).map(({ match, texts, set }): HostCase => {
      if (set < 0) return { match, texts };
      if (set === shares.length) return { match, texts, drops: true };
      const { statement } = shares[set];
      const isUnshaped = this.unshaped[src]?.get(statement)?.has(dst);
      const shaper = isUnshaped ? undefined : this.shaperIds[src].get(this.keyOf(statement, dst));
      if (shaper === CLOSED || this.plan.statements[statement].drops)
        return { match, texts, drops: true, counts: { statement, as: 'sent' } };
      const mark = decisions.needsMark(shares[set]) ? markOf(statement) : undefined;
      return { match, texts, shaper, mark };
    });
  }

  private isCappedByPair(statement: number): boolean {
    return this.plan.statements[statement].caps[0]?.dst !== undefined;
  }

  /** A statement's classes from one sender share a shaper, unless each has a cap of its own. */
  private keyOf(statement: number, dst = 0): number {
    return statement * this.endpoints.length + (this.isCappedByPair(statement) ? dst : 0);
  }

  private shaperOf(src: HostNumber, statement: number, dst?: HostNumber): Shaper {
    const shapers = this.shapers[src];
    const id = getOrCreate(this.shaperIds[src], this.keyOf(statement, dst), () =>
      shapers.push({ id: shapers.length + 1, statement, minBps: 0 }),
    );
    return shapers[id - 1];
  }
}

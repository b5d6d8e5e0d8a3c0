import { getOrCreate } from '@/lib/common/maps';
import type { HostNumber } from '@/lib/compiler/plan';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import { MAX_CASES, ofPlainIp, refuseManyCases } from '../cases';
import type { Match } from '../config';
import { ANY_DECISION, NO_DECISION, type Decisions, type Share } from '../decisions';
import { CLOSED_METER, type Fabric } from './fabric';
import { MacTable } from './mac-prefixes';
import { metadataOf, NO_ACTIONS, TABLE } from './tables';

/** A narrower scope overrides a wider one. */
const SCOPE = { everything: 0, destination: 1, sender: 2, pair: 3 } as const;

/** Packets that go to a share, or with none are dropped. */
interface Outcome {
  match: Match;
  share: Share | undefined;
}

/** What the senders of one bridge may send, which the tables before `classify` must let in. */
export interface Demand {
  /** By host number, whether any statement matches packets to it. */
  receivers: Uint8Array;
  beyondIp: boolean;
  /** The statements whose packets come marked. */
  marks: Set<number>;
}

/** The decision that most of the entries hold, by Boyer and Moore's vote; some decision if none does. */
function commonest(count: number, entry: (index: number) => number): number {
  let leader = ANY_DECISION;
  let lead = 0;
  for (let index = 0; index < count; index++) {
    const decision = entry(index);
    if (decision === ANY_DECISION) continue;
    if (lead === 0) leader = decision;
    lead += decision === leader ? 1 : -1;
  }
  return leader;
}

/** Fills the classify table of each bridge that has senders: a common decision, and exceptions to it. */
export class Classifier {
  /** By sender and statement. */
  private readonly meters: Map<number, number>[] = [];
  /** Of the bridge being filled. */
  private node = -1;
  private demand!: Demand;
  private outcomes = new Map<number, Outcome[]>();

  constructor(
    private readonly fabric: Fabric,
    private readonly decisions: Decisions,
  ) {
    fabric.plan.statements.forEach(({ caps }, statement) => {
      for (const { src, maxBps } of caps[0]?.dst === undefined ? caps : []) {
        const meter = fabric.addMeter(fabric.endpoints[src].bridge, maxBps);
        (this.meters[src] ??= new Map()).set(statement, meter);
      }
    });
  }

  /** `rows` holds each sender's decision for each destination. */
  fill(node: number, senders: HostNumber[], rows: Int32Array[]): Demand {
    const receivers = new Uint8Array(rows[0].length);
    for (const row of rows)
      for (let dst = 0; dst < row.length; dst++) if (row[dst] > NO_DECISION) receivers[dst] = 1;
    this.node = node;
    this.outcomes = new Map();
    this.demand = { receivers, beyondIp: false, marks: new Set() };

    const base = this.commonRow(rows);
    const usual = Math.max(
      NO_DECISION,
      commonest(base.length, (dst) => base[dst]),
    );
    this.add(SCOPE.everything, {}, usual, NO_DECISION);
    for (let dst = 0; dst < base.length; dst++) if (base[dst] === ANY_DECISION) base[dst] = usual;
    this.addDifferences(SCOPE.destination, {}, base, () => usual);
    rows.forEach((row, index) => this.addExceptions(senders[index], row, base));
    return this.demand;
  }

  /** For each destination, what most senders do, unless that takes a meter of their own. */
  private commonRow(rows: Int32Array[]): Int32Array {
    let [last, shared] = [NO_DECISION, NO_DECISION];
    return rows[0].map((only, dst) => {
      const decision = rows.length === 1 ? only : commonest(rows.length, (row) => rows[row][dst]);
      if (decision === last) return shared;
      const shares = this.decisions.sharesOf((last = decision));
      const isMetered = shares.some(({ cappedSender }) => cappedSender !== undefined);
      return (shared = isMetered ? NO_DECISION : decision);
    });
  }

  /** A sender that differs from its neighbours for most destinations gets a common decision of its own. */
  private addExceptions(src: HostNumber, row: Int32Array, base: Int32Array): void {
    const own = commonest(row.length, (dst) => row[dst]);
    let saved = -1;
    for (let dst = 0; dst < row.length; dst++)
      if (dst !== src) saved += Number(row[dst] !== base[dst]) - Number(row[dst] !== own);
    const where = { in_port: this.fabric.endpoints[src].port };
    const below = (dst: HostNumber): number => (saved > 0 ? own : base[dst]);
    if (saved > 0) this.add(SCOPE.sender, where, own);
    const toSelf = this.goesAstray(src, below(src)) ? NO_DECISION : below(src);
    this.addDifferences(SCOPE.pair, where, row.with(src, toSelf), below);
  }

  /** Trees know only the receivers that their senders have, so a packet to its own sender may have no way there. */
  private goesAstray(host: HostNumber, decision: number): boolean {
    const launches = this.fabric.launches[this.node];
    return this.decisions
      .sharesOf(decision)
      .some(({ statement }) => launches?.get(statement)?.deliversAtOnce(host) === false);
  }

  /** Adds rules for the destinations whose decision is not the one that the wider scopes give. */
  private addDifferences(
    scope: number,
    where: Match,
    row: Int32Array,
    below: (dst: HostNumber) => number,
  ): void {
    const { byMac, endpoints } = this.fabric;
    const differs = (rank: number): boolean =>
      rank >= 0 && rank < row.length && row[byMac[rank]] !== below(byMac[rank]);
    // Each value is the first host of a run that differs alike. Its unchanged neighbours keep prefixes from spreading.
    const table = new MacTable();
    let run = -1;
    for (let rank = 0; rank < row.length; rank++) {
      if (!differs(rank)) continue;
      const dst = byMac[rank];
      if (!differs(rank - 1)) {
        if (rank > 0 && !differs(rank - 2)) table.add(endpoints[byMac[rank - 1]].mac, -1);
        run = dst;
      } else if (row[run] !== row[dst] || below(run) !== below(dst)) run = dst;
      table.add(endpoints[dst].mac, run);
      if (rank + 1 < row.length && !differs(rank + 1))
        table.add(endpoints[byMac[rank + 1]].mac, -1);
    }
    table.disjoint((mac, _, dst) => {
      if (dst >= 0)
        this.add(scope, Object.assign({}, where, { eth_dst: mac }), row[dst], below(dst));
    });
  }

  /** To be tried in order. The last matches everything. */
  private outcomesOf(decision: number): Outcome[] {
    const { decisions } = this;
    const { space } = decisions;
    return getOrCreate(this.outcomes, decision, () => {
      const shares = decisions.sharesOf(decision);
      const outcomes: Outcome[] = [];
      for (const share of shares) {
        if (this.fabric.plan.statements[share.statement].drops || !decisions.needsMark(share))
          continue;
        // A mark is believed only where some payload would earn it. Marked packets are untagged IP.
        const metadata = metadataOf(share.statement);
        const earned = space.headers(ofPlainIp(space, share.packets), 'any');
        for (const { match, set } of decisions.casesOf([earned])) {
          const marked = { metadata, eth_type: ETH_TYPE.ipv4, ...match };
          outcomes.push({ match: marked, share: set < 0 ? undefined : share });
        }
      }
      const unmarked = shares.map(({ packets }) => space.headers(packets, 'plain'));
      for (const { match, set } of decisions.casesOf(unmarked))
        outcomes.push({ match, share: shares[set] });
      refuseManyCases(outcomes.length);
      return outcomes;
    });
  }

  /** Last rules that only repeat what the wider scope does with every packet are left out. */
  private add(scope: number, where: Match, decision: number, below?: number): void {
    const { fabric, node, demand } = this;
    const { space } = this.decisions;
    const outcomes = this.outcomesOf(decision);
    const fallback = below === undefined ? [] : this.outcomesOf(below);
    const repeats = ({ share }: Outcome): boolean =>
      fallback.length === 1 &&
      fallback[0].share?.statement === share?.statement &&
      fallback[0].share?.cappedSender === share?.cappedSender;
    const count = outcomes.findLastIndex((outcome) => !repeats(outcome)) + 1;
    const { rules } = fabric.bridge(node);
    for (let index = 0; index < count; index++) {
      const { share } = outcomes[index];
      const match = Object.assign({}, where, outcomes[index].match);
      const priority = scope * MAX_CASES + count - index;
      if (!share) {
        rules.push({ table: TABLE.classify, priority, match, actions: NO_ACTIONS });
        continue;
      }
      const { statement, cappedSender, packets } = share;
      demand.beyondIp ||= space.subtract(packets, space.having('ip.proto')) !== EMPTY;
      if (match.metadata !== undefined) demand.marks.add(statement);
      const meter =
        cappedSender === undefined ? undefined : this.meters[cappedSender].get(statement);
      const forwards = meter !== CLOSED_METER && !fabric.plan.statements[statement].drops;
      const launch = forwards ? fabric.launches[node]?.get(statement)?.actions : undefined;
      rules.push({
        table: TABLE.classify,
        priority,
        match,
        meter: forwards ? meter : undefined,
        actions: launch ?? NO_ACTIONS,
        writeMetadata: forwards && !launch ? metadataOf(statement) : undefined,
        gotoTable: forwards ? (launch ? TABLE.route : TABLE.ingress) : undefined,
        counts: { statement, as: 'sent' },
      });
    }
  }
}

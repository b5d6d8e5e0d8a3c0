import { groupBy } from '@/lib/common/maps';
import type { ClassBlock, Plan } from '@/lib/compiler/plan';
import type { FlowRule, Match } from '../config';
import { Decisions, NO_DECISION, type Outcome } from './decisions';
import { arpTargetRule, taggedTargetRule } from './edge';
import { CLOSED_METER, type Fabric } from './fabric';
import { MAX_CASES } from './matches';
import { metadataOf, NO_ACTIONS, TABLE } from './tables';

/** A host sends nothing to itself, so any decision will do there. */
const ANY_DECISION = -1;

/** A narrower scope overrides a wider one. */
const SCOPE = { everything: 0, destination: 1, sender: 2, pair: 3 } as const;

interface SentBlock {
  statement: number;
  block: ClassBlock;
  meter: number | undefined;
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

/** Fills the classify table of each bridge that has hosts: a common decision, and exceptions to it. */
class Classifier {
  private readonly decisions: Decisions;
  private readonly sent: SentBlock[][];
  private readonly arpRules: FlowRule[];
  private readonly taggedRules: FlowRule[];

  constructor(
    private readonly plan: Plan,
    private readonly fabric: Fabric,
  ) {
    const { endpoints } = fabric;
    this.decisions = new Decisions(plan);
    this.arpRules = endpoints.map(arpTargetRule);
    this.taggedRules = endpoints.map(taggedTargetRule);
    this.sent = endpoints.map(() => []);
    plan.statements.forEach(({ blocks, caps }, statement) => {
      const shared = caps.filter(({ dst }) => dst === undefined);
      const meters = new Map(
        shared.map(({ src, maxBps }) => [src, fabric.addMeter(endpoints[src].bridge, maxBps)]),
      );
      for (const block of blocks)
        this.sent[block.src].push({ statement, block, meter: meters.get(block.src) });
    });
  }

  fill(rules: FlowRule[], senders: number[]): void {
    if (senders.every((src) => this.sent[src].length === 0)) return;
    const { decisions } = this;
    const { endpoints } = this.fabric;
    const rows = senders.map((src) => this.rowOf(src));
    const sharable = (decision: number): number =>
      decision !== ANY_DECISION && decisions.isMetered(decision) ? NO_DECISION : decision;

    const base = rows[0].map((_, dst) => sharable(commonest(rows.length, (row) => rows[row][dst])));
    const usual = Math.max(
      NO_DECISION,
      commonest(base.length, (dst) => base[dst]),
    );
    this.add(rules, SCOPE.everything, {}, usual, NO_DECISION);
    for (let dst = 0; dst < base.length; dst++) {
      if (base[dst] === ANY_DECISION) base[dst] = usual;
      if (base[dst] !== usual)
        this.add(rules, SCOPE.destination, { eth_dst: endpoints[dst].mac }, base[dst], usual);
      let isMatched = false;
      let isForwarded = false;
      for (let row = 0; row < rows.length && !isForwarded; row++) {
        if (rows[row][dst] === ANY_DECISION || rows[row][dst] === NO_DECISION) continue;
        isMatched = true;
        isForwarded = decisions.forwardsAny(rows[row][dst]);
      }
      if (isForwarded) rules.push(this.arpRules[dst]);
      if (isMatched) rules.push(this.taggedRules[dst]);
    }
    rows.forEach((row, index) =>
      this.addExceptions(rules, endpoints[senders[index]].port, row, base),
    );
  }

  /** A sender that differs from its neighbours for most destinations gets a common decision of its own. */
  private addExceptions(rules: FlowRule[], port: number, row: Int32Array, base: Int32Array): void {
    const own = commonest(row.length, (dst) => row[dst]);
    let saved = -1;
    for (let dst = 0; dst < row.length; dst++) {
      if (row[dst] !== ANY_DECISION)
        saved += Number(row[dst] !== base[dst]) - Number(row[dst] !== own);
    }
    if (saved > 0) this.add(rules, SCOPE.sender, { in_port: port }, own);
    for (let dst = 0; dst < row.length; dst++) {
      const below = saved > 0 ? own : base[dst];
      if (row[dst] === ANY_DECISION || row[dst] === below) continue;
      this.add(
        rules,
        SCOPE.pair,
        { in_port: port, eth_dst: this.fabric.endpoints[dst].mac },
        row[dst],
        below,
      );
    }
  }

  /** The decision for each destination of a sender. */
  private rowOf(src: number): Int32Array {
    const row = new Int32Array(this.sent.length);
    for (const { statement, block, meter } of this.sent[src]) {
      let before = ANY_DECISION;
      let after = NO_DECISION;
      for (let dst = block.firstDst; dst <= block.lastDst; dst++) {
        if (row[dst] !== before)
          after = this.decisions.extend((before = row[dst]), block.packets, statement, meter);
        row[dst] = after;
      }
    }
    row[src] = ANY_DECISION;
    return row;
  }

  /** Last rules that only repeat what the wider scope does with every packet are left out. */
  private add(
    rules: FlowRule[],
    scope: number,
    where: Match,
    decision: number,
    below?: number,
  ): void {
    const outcomes = this.decisions.outcomes(decision);
    const fallback = below === undefined ? [] : this.decisions.outcomes(below);
    const repeats = ({ statement, meter }: Outcome): boolean =>
      fallback.length === 1 && fallback[0].statement === statement && fallback[0].meter === meter;
    const count = outcomes.findLastIndex((outcome) => !repeats(outcome)) + 1;
    for (let index = 0; index < count; index++) {
      const { match, statement, meter } = outcomes[index];
      const isClosed = meter === CLOSED_METER;
      const forwards = statement >= 0 && !isClosed && !this.plan.statements[statement].drops;
      rules.push({
        table: TABLE.classify,
        priority: scope * MAX_CASES + count - index,
        match: Object.assign({}, where, match),
        actions: NO_ACTIONS,
        meter: isClosed ? undefined : meter,
        writeMetadata: forwards ? metadataOf(statement) : undefined,
        gotoTable: forwards ? TABLE.ingress : undefined,
        counts: statement >= 0 ? { statement, as: 'sent' } : undefined,
      });
    }
  }
}

export function addClassifierRules(plan: Plan, fabric: Fabric): void {
  const classifier = new Classifier(plan, fabric);
  for (const [node, senders] of groupBy(
    fabric.endpoints.keys(),
    (host) => fabric.endpoints[host].bridge,
  )) {
    const bridge = fabric.bridges[node];
    if (bridge) classifier.fill(bridge.rules, senders);
  }
}

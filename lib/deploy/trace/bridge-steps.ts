import { formatRate } from '@/lib/common/rates';
import { capitalized, listOf } from '@/lib/common/words';
import {
  IN_PORT,
  LOCAL_PORT,
  VLAN_PRESENT,
  type Action,
  type BridgeConfig,
  type FlowRule,
} from '@/lib/devices/config';
import { metadataOf, TABLE } from '@/lib/devices/openflow/tables';
import { renderMeter, renderRule } from '@/lib/devices/render/openflow';
import type { Hop } from '../simulator/trace';
import type { StepReport } from './report';

type NameOf = (statement: number) => string;

const TABLE_NAMES = new Map<number, string>(
  Object.entries(TABLE).map(([name, table]) => [table, name === 'arpReply' ? 'reply' : name]),
);

const partOf = (table: number): string => `table ${table}, ${TABLE_NAMES.get(table)}`;

/** What a rule is there for, where its actions do not say. */
function purposeOf(rule: FlowRule, nameOf: NameOf): string | undefined {
  const { table, gotoTable, writeMetadata, counts, actions } = rule;
  const written = writeMetadata ? nameOf(writeMetadata - metadataOf(0)) : undefined;
  if (counts?.as === 'sent') return `counts it for ${nameOf(counts.statement)}`;
  if (table === TABLE.classify && written) return `gives it to ${written}`;
  if (table === TABLE.mark && written) return `reads the sender's mark for ${written}`;
  if (table === TABLE.arpReply) return 'turns the request into its reply';
  if (table === TABLE.restore && actions.some(({ type }) => type === 'setField'))
    return "restores the receiver's own address";
  if (gotoTable === undefined) return undefined;
  if (table === TABLE.resolve) return 'addresses it to the owner of its IP destination';
  if (table === TABLE.other)
    return gotoTable === TABLE.arpReply ? 'looks up the answer' : 'lets in a frame that is not IP';
  if (table !== TABLE.admit) return undefined;
  if (gotoTable === TABLE.route) return 'trusts the tag on this port';
  return gotoTable === TABLE.other
    ? 'finds no IP packet from this host'
    : "accepts the sender's addresses";
}

function describeAction(action: Action, { actions }: FlowRule): string | undefined {
  if (action.type === 'popVlan') return 'pops the tag';
  if (action.type === 'setQueue') return `picks queue ${action.queue}`;
  if (action.type === 'output') {
    if (action.port === LOCAL_PORT) return 'hands it to the host';
    return action.port === IN_PORT ? 'sends it back' : `picks port ${action.port}`;
  }
  if (action.type !== 'setField' || action.field !== 'vlan_vid') return undefined;
  const isNew = actions.some(({ type }) => type === 'pushVlan');
  return `${isNew ? 'pushes' : 'swaps in'} tag ${action.value - VLAN_PRESENT}`;
}

function ruleStep(rule: FlowRule, nameOf: NameOf): StepReport {
  const { table, actions, gotoTable, counts } = rule;
  const drops = gotoTable === undefined && !actions.some(({ type }) => type === 'output');
  const effects = [
    purposeOf(rule, nameOf),
    counts?.as === 'delivered' ? 'counts a delivery' : undefined,
    ...actions.map((action) => describeAction(action, rule)),
    drops ? 'drops it' : undefined,
  ].filter((effect) => effect !== undefined);
  const effect = capitalized(listOf(effects, Infinity) || `passes it to table ${gotoTable}`);
  return { part: partOf(table), effect, rule: renderRule(rule), ...(drops && { drops }) };
}

/** The rule that matched in each table, its meter, and the table in which none did. */
export function bridgeSteps({ meters }: BridgeConfig, hop: Hop, nameOf: NameOf): StepReport[] {
  const steps = hop.rules.flatMap((rule): StepReport[] => {
    const meter = meters.find(({ id }) => id === rule.meter);
    if (!meter) return [ruleStep(rule, nameOf)];
    const effect = `Drops what exceeds ${formatRate(meter.rateBps)}`;
    return [
      ruleStep(rule, nameOf),
      { part: `meter ${meter.id}`, effect, rule: renderMeter(meter) },
    ];
  });
  const missed = hop.rules.length === 0 ? TABLE.admit : hop.rules.at(-1)!.gotoTable;
  if (missed === undefined) return steps;
  return [...steps, { part: partOf(missed), effect: 'Drops it: no rule matches', drops: true }];
}

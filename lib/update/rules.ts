import { IN_PORT, VLAN_PRESENT, type Action, type FlowRule } from '@/lib/devices/config';
import { metadataOf, TABLE } from '@/lib/devices/openflow/tables';

/**
 * Whether a rule deals with packets that have their tag. Both versions of those can stand side by
 * side. Of all others, which let a host's packets in and pick their first tag, only one can.
 */
export function isInner({ table, gotoTable }: FlowRule): boolean {
  return table >= TABLE.route || (table === TABLE.admit && gotoTable === TABLE.route);
}

/** The port that a rule sends a packet out of, if it does. */
export function outPortOf({ actions, match }: FlowRule): number | undefined {
  const last = actions.at(-1);
  if (last?.type !== 'output') return undefined;
  return last.port === IN_PORT ? match.in_port : last.port;
}

/** Whose packets a rule of the classify or the ingress table takes. */
export function statementOf({ table, counts, match }: FlowRule): number {
  return table === TABLE.ingress ? match.metadata! - metadataOf(0) : counts!.statement;
}

const setsTag = (action: Action): action is Extract<Action, { type: 'setField' }> =>
  action.type === 'setField' && action.field === 'vlan_vid';

/** The tag that a rule of the route table matches. */
export function ownTag({ table, match }: FlowRule): number | undefined {
  return table === TABLE.route ? (match.vlan_vid as number) - VLAN_PRESENT : undefined;
}

/** The tag that a rule gives a packet. */
export function nextTag({ actions }: FlowRule): number | undefined {
  const action = actions.find(setsTag);
  return action && action.value - VLAN_PRESENT;
}

export function withTags(rule: FlowRule, own?: number, next?: number): FlowRule {
  if (own === ownTag(rule) && next === nextTag(rule)) return rule;
  return {
    ...rule,
    match: own === undefined ? rule.match : { ...rule.match, vlan_vid: VLAN_PRESENT + own },
    actions: rule.actions.map((action) =>
      setsTag(action) ? { ...action, value: VLAN_PRESENT + next! } : action,
    ),
  };
}

import { IN_PORT, VLAN_PRESENT, type Action, type FlowRule, type Match } from '../config';
import type { Endpoint } from '../endpoints';
import { CLOSED_METER } from './fabric';
import { NO_ACTIONS, TABLE } from './tables';

/** What a rule does, apart from what it matches. */
export type Effect = Pick<FlowRule, 'actions' | 'gotoTable' | 'counts'>;

/** Whether a packet has our tag yet. */
export type Stage = 'entering' | 'tagged';

const PUSH: Action = { type: 'pushVlan' };
const POP: Action = { type: 'popVlan' };

// Large networks have a million rules and only thousands of different parts, so those are shared.
const retags: Action[] = [];
const outputs: Action[] = [];
const queueings: Action[] = [];

const retag = (tag: number): Action =>
  (retags[tag] ??= { type: 'setField', field: 'vlan_vid', value: VLAN_PRESENT + tag });
const output = (port: number): Action => (outputs[port] ??= { type: 'output', port });
const enqueue = (queue: number): Action => (queueings[queue] ??= { type: 'setQueue', queue });

/** Tags a packet for this bridge's own route table. */
export function launch(tag: number): Effect {
  return { actions: [PUSH, retag(tag)], gotoTable: TABLE.route };
}

export function send(stage: Stage, port: number, tag: number, queue?: number): Effect {
  const actions =
    queue === undefined ? [retag(tag), output(port)] : [retag(tag), enqueue(queue), output(port)];
  return { actions: stage === 'entering' ? [PUSH, ...actions] : actions };
}

/** Output to the arrival port by its own number would send nothing. */
export function portFrom(inPort: number, port: number): number {
  return port === inPort ? IN_PORT : port;
}

export function deliver(stage: Stage, host: Endpoint, statement: number, queue?: number): Effect {
  const actions = stage === 'tagged' ? [POP] : [];
  if (queue !== undefined) actions.push(enqueue(queue));
  const counts = { statement, as: 'delivered' } as const;
  if (host.aliases.length > 0) return { actions, counts, gotoTable: TABLE.restore };
  return { actions: [...actions, output(host.port)], counts };
}

export function ruleOf(
  table: number,
  priority: number,
  match: Match,
  { actions, gotoTable, counts }: Effect,
  meter?: number,
): FlowRule {
  if (meter === CLOSED_METER) return { table, priority, match, actions: NO_ACTIONS };
  return { table, priority, match, meter, actions, gotoTable, counts };
}

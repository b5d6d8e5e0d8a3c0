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

/** A thread serves many plans, so the lists are let go now and then. */
const MAX_SHARED_LISTS = 100_000;
/** By port, and then by all else. */
let lists: Map<number, Action[]>[] = [];
let listCount = 0;

/** The actions that send a packet out of a port under a tag, or with tag 0 as its host sent it. */
function outputList(stage: Stage, port: number, tag: number, queue = 0): readonly Action[] {
  const key = 2 * (queue * VLAN_PRESENT + tag) + Number(stage === 'tagged');
  const known = lists[port]?.get(key);
  if (known) return known;
  if (++listCount > MAX_SHARED_LISTS) [lists, listCount] = [[], 0];
  const list = [...tagging(stage, tag), ...(queue > 0 ? [enqueue(queue)] : []), output(port)];
  (lists[port] ??= new Map()).set(key, list);
  return list;
}

function tagging(stage: Stage, tag: number): Action[] {
  if (tag === 0) return stage === 'tagged' ? [POP] : [];
  return stage === 'tagged' ? [retag(tag)] : [PUSH, retag(tag)];
}

export function send(stage: Stage, port: number, tag: number, queue?: number): Effect {
  return { actions: outputList(stage, port, tag, queue) };
}

/** Output to the arrival port by its own number would send nothing. */
export function portFrom(inPort: number, port: number): number {
  return port === inPort ? IN_PORT : port;
}

export function deliver(stage: Stage, host: Endpoint, statement: number, queue?: number): Effect {
  const actions = outputList(stage, host.port, 0, queue);
  const counts = { statement, as: 'delivered' } as const;
  if (host.aliases.length > 0)
    return { actions: actions.slice(0, -1), counts, gotoTable: TABLE.restore };
  return { actions, counts };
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

import { IN_PORT, VLAN_PRESENT, type Action, type FlowRule, type Match } from '../config';
import { CLOSED_METER, type Endpoint } from './fabric';
import { metadataOf, NO_ACTIONS, TABLE } from './tables';

/** Sending a packet out of a port under a tag. The action lists are kept once they are made. */
export interface Hop {
  port: number;
  tag: number;
  queue: number | undefined;
  fromHost: Action[] | undefined;
  inTransit: Action[] | undefined;
}

/** What a bridge does with a packet next. */
export type Next = Hop | 'deliver';

const PUSH: Action = { type: 'pushVlan' };
const POP: readonly Action[] = [{ type: 'popVlan' }];

// Large networks have millions of rules and only thousands of different parts, so those are shared.
const retags: Action[] = [];
const outputs: Action[] = [];
const queueings: Action[] = [];
const tagMatches: Match[] = [];

const retag = (tag: number): Action =>
  (retags[tag] ??= { type: 'setField', field: 'vlan_vid', value: VLAN_PRESENT + tag });
const output = (port: number): Action => (outputs[port] ??= { type: 'output', port });
const enqueue = (queue: number): Action => (queueings[queue] ??= { type: 'setQueue', queue });

const hops: Hop[][] = [];

/** Hops with no queue are shared, so two are the same exactly when they are one object. */
export function hop(port: number, tag: number, queue?: number): Hop {
  const known = queue === undefined ? hops[port]?.[tag] : undefined;
  if (known) return known;
  const made = { port, tag, queue, fromHost: undefined, inTransit: undefined };
  if (queue === undefined) (hops[port] ??= [])[tag] = made;
  return made;
}

function actionsOf({ tag, queue }: Hop, port: number, push: boolean): Action[] {
  if (queue === undefined)
    return push ? [PUSH, retag(tag), output(port)] : [retag(tag), output(port)];
  return push
    ? [PUSH, retag(tag), enqueue(queue), output(port)]
    : [retag(tag), enqueue(queue), output(port)];
}

function send(next: Hop, inPort: number | undefined, push: boolean): Action[] {
  if (next.port === inPort) return actionsOf(next, IN_PORT, push);
  return push
    ? (next.fromHost ??= actionsOf(next, next.port, true))
    : (next.inTransit ??= actionsOf(next, next.port, false));
}

/** For a classified packet from a host. A rule that names the arrival port overrides one that does not. */
export function ingressRule(match: Match, next: Next, meter?: number): FlowRule {
  const priority = match.in_port === undefined ? 1 : 2;
  if (meter === CLOSED_METER) return { table: TABLE.ingress, priority, match, actions: NO_ACTIONS };
  if (next === 'deliver')
    return {
      table: TABLE.ingress,
      priority,
      match,
      actions: NO_ACTIONS,
      meter,
      gotoTable: TABLE.verify,
    };
  const actions = send(next, match.in_port, true);
  return meter === undefined
    ? { table: TABLE.ingress, priority, match, actions }
    : { table: TABLE.ingress, priority, match, actions, meter };
}

export function transitRule(
  tag: number,
  inPort: number | undefined,
  next: Next,
  statement: number,
): FlowRule {
  const priority = inPort === undefined ? 1 : 2;
  const match =
    inPort === undefined
      ? (tagMatches[tag] ??= { vlan_vid: VLAN_PRESENT + tag })
      : { in_port: inPort, vlan_vid: VLAN_PRESENT + tag };
  if (next !== 'deliver')
    return { table: TABLE.transit, priority, match, actions: send(next, inPort, false) };
  return {
    table: TABLE.transit,
    priority,
    match,
    actions: POP,
    writeMetadata: metadataOf(statement),
    gotoTable: TABLE.verify,
  };
}

export function deliverRule(statement: number, host: Endpoint, queue?: number): FlowRule {
  return {
    table: TABLE.deliver,
    priority: 1,
    match: { metadata: metadataOf(statement), eth_dst: host.mac },
    actions: queue === undefined ? [output(host.port)] : [enqueue(queue), output(host.port)],
    counts: { statement, as: 'delivered' },
  };
}

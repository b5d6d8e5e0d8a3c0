import { ETH_TYPE } from '@/lib/packets/fields';
import {
  IN_PORT,
  LOCAL_PORT,
  VLAN_PRESENT,
  type Action,
  type FlowRule,
  type HeaderField,
  type Match,
} from '../config';
import type { Endpoint, Fabric } from './fabric';
import { NO_ACTIONS, TABLE } from './tables';

const ARP_REQUEST = 1;
const ARP_REPLY = 2;
const TAGGED = { value: VLAN_PRESENT, mask: VLAN_PRESENT };

/** 802.1Q and 802.1ad. A switch reports one as the type of a frame with more tags than it reads. */
const TAG_TYPES = [0x8100, 0x88a8];

const set = (field: HeaderField, value: number): Action => ({ type: 'setField', field, value });

function rule(
  table: number,
  priority: number,
  match: Match,
  gotoTable?: number,
  actions = NO_ACTIONS,
): FlowRule {
  return { table, priority, match, actions, gotoTable };
}

/** Answers a request for a host's address in its name. The same on every bridge. */
export function arpTargetRule({ ip, mac }: Endpoint): FlowRule {
  const actions = [
    set('eth_src', mac),
    set('arp_sha', mac),
    set('arp_spa', ip),
    set('arp_op', ARP_REPLY),
  ];
  return rule(TABLE.arpTarget, 1, { eth_type: ETH_TYPE.arp, arp_tpa: ip }, TABLE.arpReply, actions);
}

/**
 * Lets a host's tagged IP packet go on only to one of the receiver's own addresses. Open vSwitch reads
 * past one tag by default, so once ours is added, the last bridge cannot see the address to check it.
 */
export function taggedTargetRule({ mac, addresses }: Endpoint): FlowRule {
  const match = { eth_dst: mac, eth_type: ETH_TYPE.ipv4, ip_dst: addresses };
  return rule(TABLE.taggedTarget, 1, match, TABLE.classify);
}

/** What a bridge needs for one host that is attached to it. */
function endpointRules({ port, mac, ip, addresses }: Endpoint): FlowRule[] {
  const reply = [
    set('eth_dst', mac),
    set('arp_tha', mac),
    set('arp_tpa', ip),
    { type: 'output', port: IN_PORT } as const,
  ];
  const ownIp = { in_port: port, eth_src: mac, eth_type: ETH_TYPE.ipv4, ip_src: addresses };
  return [
    rule(TABLE.admit, 45, { ...ownIp, vlan_vid: TAGGED }, TABLE.taggedTarget),
    rule(TABLE.admit, 40, ownIp, TABLE.classify),
    rule(
      TABLE.admit,
      40,
      { in_port: port, eth_src: mac, eth_type: ETH_TYPE.arp, arp_op: ARP_REQUEST, arp_spa: ip },
      TABLE.arpTarget,
    ),
    ...[ETH_TYPE.ipv4, ...TAG_TYPES].map((type) =>
      rule(TABLE.admit, 30, { in_port: port, eth_type: type }),
    ),
    rule(TABLE.admit, 20, { in_port: port, eth_src: mac }, TABLE.classify),
    rule(TABLE.admit, 10, { in_port: port }),
    rule(TABLE.arpReply, 1, { in_port: port, eth_type: ETH_TYPE.arp }, undefined, reply),
    rule(
      TABLE.verify,
      2,
      { eth_dst: mac, eth_type: ETH_TYPE.ipv4, ip_dst: addresses },
      TABLE.deliver,
    ),
  ];
}

const SHARED_EDGE_RULES = [
  rule(TABLE.admit, 30, { eth_type: ETH_TYPE.arp }),
  rule(TABLE.verify, 1, { eth_type: ETH_TYPE.ipv4 }),
  rule(TABLE.verify, 0, {}, TABLE.deliver),
];

const TO_TRANSIT = rule(TABLE.admit, 0, {}, TABLE.transit);

/** A leaf that carries others' traffic hands tagged packets back, and sends its own as any host does. */
function carrierRules(fabric: Fabric, { node, bridge, port, mac }: Endpoint): void {
  const uplink = fabric.network.portOf(fabric.network.uplink[node]);
  fabric
    .bridge(node)
    .rules.push(
      rule(TABLE.admit, 20, { in_port: LOCAL_PORT, vlan_vid: 0 }, undefined, [
        { type: 'output', port: uplink },
      ]),
      rule(TABLE.admit, 20, { in_port: uplink, vlan_vid: 0 }, undefined, [
        { type: 'output', port: LOCAL_PORT },
      ]),
      rule(TABLE.admit, 10, { in_port: LOCAL_PORT }),
    );
  const { rules } = fabric.bridge(bridge);
  rules.push(rule(TABLE.admit, 50, { in_port: port, vlan_vid: TAGGED }, TABLE.transit));
  // A packet that the host has just carried may be for the host itself.
  for (const delivery of rules.filter(
    ({ table, match }) => table === TABLE.deliver && match.eth_dst === mac,
  )) {
    const actions = delivery.actions.with(-1, { type: 'output', port: IN_PORT });
    rules.push({ ...delivery, priority: 2, match: { in_port: port, ...delivery.match }, actions });
  }
}

/** Admission, address resolution and the last check. Routes must be in place, as they add bridges. */
export function addEdgeRules(fabric: Fabric): void {
  const edges = new Set<number>();
  for (const endpoint of fabric.endpoints) {
    const rules = fabric.bridges[endpoint.bridge]?.rules;
    if (!rules) continue;
    if (!edges.has(endpoint.bridge)) rules.push(...SHARED_EDGE_RULES);
    edges.add(endpoint.bridge);
    rules.push(...endpointRules(endpoint));
    if (endpoint.bridge !== endpoint.node && fabric.bridges[endpoint.node])
      carrierRules(fabric, endpoint);
  }
  for (const bridge of fabric.bridges) bridge?.rules.push(TO_TRANSIT);
}

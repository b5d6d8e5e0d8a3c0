import {
  IN_PORT,
  type Action,
  type FlowRule,
  type HeaderField,
  type Match,
} from '@/lib/devices/config';
import type { Device } from './network';
import { fieldMatches, fieldOf, withField, type Packet } from './packet';

/** Bounds a loop that pushes a tag on every round. */
const MAX_VLAN_TAGS = 8;

export type BridgeDrop =
  /** No rule of a table matched. */
  | 'no-rule'
  /** The rules that matched had no output. */
  | 'drop-rule'
  /** The output named the arrival port by its number. */
  | 'arrival-port'
  /** A switch would refuse the last rule: it edits a missing header, names a missing meter or goes back. */
  | 'invalid-rule';

export interface Output {
  port: number;
  queue: number;
  packet: Packet;
}

export interface BridgeResult {
  rules: FlowRule[];
  ambiguous: boolean;
  outputs: Output[];
  /** Why there is no output, when there is none. */
  drop: BridgeDrop;
}

function matches(match: Match, packet: Packet, inPort: number, metadata: number): boolean {
  if ((match.in_port ?? inPort) !== inPort) return false;
  if ((match.metadata ?? metadata) !== metadata) return false;
  for (const key in match) {
    if (key === 'in_port' || key === 'metadata') continue;
    const wanted = match[key as HeaderField];
    if (wanted !== undefined && !fieldMatches(fieldOf(packet, key as HeaderField), wanted)) {
      return false;
    }
  }
  return true;
}

/** Every match of the highest priority that has one. */
function lookUp(table: FlowRule[], packet: Packet, inPort: number, metadata: number): FlowRule[] {
  const found: FlowRule[] = [];
  for (const rule of table) {
    if (found.length > 0 && rule.priority < found[0].priority) break;
    if (matches(rule.match, packet, inPort, metadata)) found.push(rule);
  }
  return found;
}

function edit(
  packet: Packet,
  action: Exclude<Action, { type: 'setQueue' | 'output' }>,
): Packet | undefined {
  const vlans = packet.vlans ?? [];
  switch (action.type) {
    case 'pushVlan':
      if (vlans.length >= MAX_VLAN_TAGS) return undefined;
      return { ...packet, vlans: [vlans[0] ?? { id: 0, pcp: 0 }, ...vlans] };
    case 'popVlan':
      return vlans.length > 0 ? { ...packet, vlans: vlans.slice(1) } : undefined;
    case 'setField':
      return withField(packet, action.field, action.value);
  }
}

function isInstallable({ meter, table, gotoTable }: FlowRule, { bridge }: Device): boolean {
  const hasMeter = meter === undefined || bridge?.meters.some(({ id }) => id === meter) === true;
  return hasMeter && (gotoTable === undefined || gotoTable > table);
}

/** The OpenFlow 1.3 pipeline of one bridge, for one packet. */
export function runBridge(device: Device, arrived: Packet, inPort: number): BridgeResult {
  const result: BridgeResult = { rules: [], ambiguous: false, outputs: [], drop: 'drop-rule' };
  const invalid = (): BridgeResult => ({ ...result, outputs: [], drop: 'invalid-rule' });
  let packet = arrived;
  let metadata = 0;
  let queue = 0;
  let table: number | undefined = 0;
  while (table !== undefined) {
    const found = lookUp(device.tables.get(table) ?? [], packet, inPort, metadata);
    // Of two rules with the same match, the later replaces the earlier.
    const rule = found.at(-1);
    if (!rule) return { ...result, drop: 'no-rule' };
    result.rules.push(rule);
    result.ambiguous ||= found.length > 1;
    if (!isInstallable(rule, device)) return invalid();
    for (const action of rule.actions) {
      if (action.type === 'setQueue') {
        queue = action.queue;
      } else if (action.type !== 'output') {
        const edited = edit(packet, action);
        if (!edited) return invalid();
        packet = edited;
      } else if (action.port === inPort) {
        result.drop = 'arrival-port';
      } else {
        result.outputs.push({
          port: action.port === IN_PORT ? inPort : action.port,
          queue,
          packet,
        });
      }
    }
    metadata = rule.writeMetadata ?? metadata;
    table = rule.gotoTable;
  }
  return result;
}

import { LOCAL_PORT, type FlowRule, type Match } from '@/lib/devices/config';
import { multipart, recordsIn, type OpenFlowConnection } from './connection';

// OpenFlow 1.3, sections 7.2.3 (matches) and 7.3.5.2 (individual flow statistics).
const FLOW_STATISTICS = 1;
const MATCH_AT = 48;
export const BASIC_CLASS = 0x8000;
const METER_INSTRUCTION = 6;

/** Each field's number in OXM, and its width in bits. */
export const FIELDS: Record<keyof Match, [number, number]> = {
  in_port: [0, 32],
  metadata: [2, 64],
  eth_dst: [3, 48],
  eth_src: [4, 48],
  eth_type: [5, 16],
  vlan_vid: [6, 13],
  vlan_pcp: [7, 3],
  ip_dscp: [8, 6],
  ip_proto: [10, 8],
  ip_src: [11, 32],
  ip_dst: [12, 32],
  tcp_src: [13, 16],
  tcp_dst: [14, 16],
  udp_src: [15, 16],
  udp_dst: [16, 16],
  icmp_type: [19, 8],
  arp_op: [21, 16],
  arp_spa: [22, 32],
  arp_tpa: [23, 32],
  arp_sha: [24, 48],
  arp_tha: [25, 48],
};

/** One rule as a bridge reports it. */
export class Flow {
  constructor(private readonly bytes: Buffer) {}

  get cookie(): bigint {
    return this.bytes.readBigUInt64BE(24);
  }

  get packets(): number {
    return Number(this.bytes.readBigUInt64BE(32));
  }

  get byteCount(): number {
    return Number(this.bytes.readBigUInt64BE(40));
  }

  get ageMs(): number {
    return this.bytes.readUInt32BE(4) * 1000 + this.bytes.readUInt32BE(8) / 1e6;
  }

  get table(): number {
    return this.bytes[2];
  }

  /** It has no instructions. */
  get drops(): boolean {
    return this.bytes.length <= Math.ceil(this.matchEnd / 8) * 8;
  }

  /** The one value that it matches in a field, if it does. A reserved port has its number in configs. */
  exact(name: 'in_port' | 'metadata' | 'eth_dst'): number | undefined {
    const { bytes, matchEnd } = this;
    for (let at = MATCH_AT + 4; at < matchEnd; at += 4 + bytes[at + 3]) {
      if (bytes.readUInt16BE(at) !== BASIC_CLASS || bytes[at + 2] !== FIELDS[name][0] << 1)
        continue;
      const width = name === 'in_port' ? 2 : 6;
      return bytes.readUIntBE(at + 4 + bytes[at + 3] - width, width);
    }
    return undefined;
  }

  /** All but its age and its counts. */
  get definition(): string {
    const part = (from: number, to?: number): string => this.bytes.toString('latin1', from, to);
    return part(0, 3) + part(12, 32) + part(MATCH_AT);
  }

  get meter(): number | undefined {
    const instructions = this.bytes.subarray(Math.ceil(this.matchEnd / 8) * 8);
    const found = [...recordsIn([instructions], 2)].find(
      (instruction) => instruction.readUInt16BE(0) === METER_INSTRUCTION,
    );
    return found?.readUInt32BE(4);
  }

  /** Equal to `placeOf` the rule that it was made from. */
  get place(): string {
    const { bytes, matchEnd } = this;
    const tests: string[] = [];
    for (let at = MATCH_AT + 4; at < matchEnd; at += 4 + bytes[at + 3]) {
      const [kind, field, hasMask] = [
        bytes.readUInt16BE(at),
        bytes[at + 2] >> 1,
        bytes[at + 2] & 1,
      ];
      const width = bytes[at + 3] >> hasMask;
      const read = (from: number): bigint =>
        BigInt(`0x${bytes.toString('hex', from, from + width)}`);
      tests.push(`${kind} ${field} ${read(at + 4)} ${hasMask ? read(at + 4 + width) : ''}`);
    }
    return [bytes[2], bytes.readUInt16BE(12), ...tests.sort()].join();
  }

  private get matchEnd(): number {
    return MATCH_AT + this.bytes.readUInt16BE(MATCH_AT + 2);
  }
}

/** A rule's table, priority and match, in the one form that a bridge gives back. */
export function placeOf({ table, priority, match }: Omit<FlowRule, 'actions'>): string {
  const tests = Object.entries(FIELDS).flatMap(([name, [field, bits]]) => {
    const test = match[name as keyof Match];
    if (test === undefined) return [];
    const head = `${BASIC_CLASS} ${field}`;
    if (name === 'in_port' && test === LOCAL_PORT) return `${head} ${0xffff0000 + LOCAL_PORT} `;
    if (typeof test === 'number') return `${head} ${test} `;
    const value = BigInt(test.value) & BigInt(test.mask);
    return test.mask === 0
      ? []
      : `${head} ${value} ${test.mask === 2 ** bits - 1 ? '' : test.mask}`;
  });
  return [table, priority, ...tests.sort()].join();
}

export async function readFlows(connection: OpenFlowConnection): Promise<Flow[]> {
  const request = Buffer.alloc(40);
  request.writeUInt8(0xff, 0); // Of every table,
  request.fill(0xff, 4, 12); // to any port and group,
  request.writeUInt32BE(0x00010004, 32); // with an empty match.
  const bodies = await connection.ask(multipart(FLOW_STATISTICS, request));
  return Array.from(recordsIn(bodies), (bytes) => new Flow(bytes));
}

import { connect } from 'node:net';

export interface FlowStat {
  cookie: bigint;
  bytes: number;
}

// OpenFlow 1.3, sections 7.1 (header) and 7.3.5.2 (individual flow statistics).
const VERSION = 4;
const [HELLO, ERROR, MULTIPART_REQUEST, MULTIPART_REPLY] = [0, 1, 18, 19];
const HEADER_BYTES = 8;
const MULTIPART_HEADER_BYTES = 16;
const TIME_LIMIT_MS = 30_000;

function message(type: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUInt8(VERSION, 0);
  bytes.writeUInt8(type, 1);
  bytes.writeUInt16BE(length, 2);
  return bytes;
}

function requestForAllFlows(): Buffer {
  const request = message(MULTIPART_REQUEST, 56);
  request.writeUInt16BE(1, 8); // Flow statistics,
  request.writeUInt8(0xff, 16); // of every table,
  request.fill(0xff, 20, 28); // to any port and group,
  request.writeUInt32BE(0x00010004, 48); // with an empty match.
  return request;
}

function* statsOf(reply: Buffer): Iterable<FlowStat> {
  for (let at = MULTIPART_HEADER_BYTES; at < reply.length; at += reply.readUInt16BE(at)) {
    yield { cookie: reply.readBigUInt64BE(at + 24), bytes: Number(reply.readBigUInt64BE(at + 40)) };
  }
}

/**
 * Asks a bridge's management socket for the byte count of each rule. Starting `ovs-ofctl` for every
 * bridge every second would cost more than the traffic does, and spread the readings over time.
 */
export async function readFlowStats(socketPath: string): Promise<FlowStat[]> {
  const socket = connect(socketPath);
  socket.setTimeout(TIME_LIMIT_MS, () => socket.destroy(new Error(`${socketPath} is silent.`)));
  socket.write(Buffer.concat([message(HELLO, HEADER_BYTES), requestForAllFlows()]));
  const stats: FlowStat[] = [];
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= HEADER_BYTES && unread.length >= unread.readUInt16BE(2)) {
      const reply = unread.subarray(0, unread.readUInt16BE(2));
      unread = unread.subarray(reply.length);
      if (reply[1] === ERROR) throw new Error(`${socketPath} refused an OpenFlow 1.3 request.`);
      if (reply[1] !== MULTIPART_REPLY) continue;
      stats.push(...statsOf(reply));
      const moreFollow = reply.readUInt16BE(10) & 1;
      if (!moreFollow) return stats;
    }
  }
  throw new Error(`${socketPath} closed before it had sent its counters.`);
}

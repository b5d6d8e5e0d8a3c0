import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { runProgram } from '@/lib/deploy/drivers/run-program';

export const PPPOE = 0x8864;

const bytesOf = (value, length) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex');
const words = (...values) => Buffer.concat(values.map((value) => bytesOf(value, 2)));

function checksum(...parts) {
  const bytes = Buffer.concat([...parts, Buffer.alloc(1)]);
  let sum = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) sum += bytes.readUInt16BE(at);
  return 0xffff - (sum % 0xffff || 0xffff);
}

function segmentOf(packet, addresses) {
  const { ip_proto, tcpOptions = 0 } = packet;
  const payload = Buffer.from(packet.payload ?? '');
  const [header, sumAt] = {
    1: () => [words(packet.icmp_type << 8, 0, 0, 0), 2],
    6: () => [
      Buffer.concat([
        words(packet.tcp_src, packet.tcp_dst, 0, 0, 0, 0, ((5 + tcpOptions) << 12) | 16, 0, 0, 0),
        Buffer.alloc(4 * tcpOptions, 1),
      ]),
      16,
    ],
    17: () => [words(packet.udp_src, packet.udp_dst, 8 + payload.length, 0), 6],
  }[ip_proto]?.() ?? [undefined];
  if (!header || packet.fragment & 0x1fff) return payload;
  const segment = Buffer.concat([header, payload]);
  const pseudoHeader = ip_proto === 1 ? [] : [addresses, words(ip_proto, segment.length)];
  segment.writeUInt16BE(checksum(...pseudoHeader, segment), sumAt);
  return segment;
}

/** In hex, with right checksums, from fields that are named as in a rule's match. */
export function frameOf(packet) {
  const { eth_dst, eth_src, vlans = [], eth_type = 0x800, id = 0, fragment = 0, ttl = 64 } = packet;
  const addresses = Buffer.concat([bytesOf(packet.ip_src, 4), bytesOf(packet.ip_dst, 4)]);
  const segment = segmentOf(packet, addresses);
  const start = 0x4500 | ((packet.ip_dscp ?? 0) << 2);
  const fields = words(start, 20 + segment.length, id, fragment, (ttl << 8) | packet.ip_proto, 0);
  fields.writeUInt16BE(checksum(fields, addresses), 10);
  const session = eth_type === PPPOE ? [0x1100, 1, 22 + segment.length, 0x21] : [];
  const types = words(...vlans.flatMap((vlan) => [0x8100, vlan]), eth_type, ...session);
  const parts = [bytesOf(eth_dst, 6), bytesOf(eth_src, 6), types, fields, addresses, segment];
  return Buffer.concat(parts).toString('hex');
}

/** Has a node's bridge send frames by `how`, such as `in_port=controller actions=output:1`. */
export function inject(lab, node, how, frames) {
  const [port, actions] = how.split(' ');
  const lines = frames.map((frame) => `packet-out ${port} packet=${frame} ${actions}\n`);
  const command = 'exec ovs-ofctl -O OpenFlow14 bundle "$MERLIN_BRIDGE" -';
  return runProgram(lab.commandOn(node, ['sh', '-c', command]), lines.join(''));
}

/** A list that fills, until the test ends, with the frames in hex that tcpdump sees on a node. */
export async function capture(lab, node, ...options) {
  const argv = ['tcpdump', '-Zroot', '--immediate-mode', '-s2000', '-U', '-w-', ...options];
  const [program, ...args] = lab.commandOn(node, argv);
  const tcpdump = spawn(program, args);
  onTestFinished(() => void tcpdump.kill());
  const frames = [];
  let [file, at] = [Buffer.alloc(0), 24];
  tcpdump.stdout.on('data', (chunk) => {
    file = Buffer.concat([file, chunk]);
    while (at + 16 <= file.length && at + 16 + file.readUInt32LE(at + 8) <= file.length) {
      const end = at + 16 + file.readUInt32LE(at + 8);
      frames.push(file.toString('hex', at + 16, end));
      at = end;
    }
  });
  await once(tcpdump.stderr, 'data');
  return frames;
}

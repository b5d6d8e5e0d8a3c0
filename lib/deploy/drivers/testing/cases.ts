import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parseIp } from '@/lib/common/addresses';
import { outputFiles } from '@/lib/pipeline/output-files';

export const HOSTILE_NAME = `a "b" 'c' $(touch x) \`d\` ../é北 ${'n'.repeat(200)}`;

export const prefix = (text, length = 32) => ({ address: parseIp(text), length });

const LONG_TEXT = Array.from({ length: 90 }, (_, index) => `<${index}>`).join('');
/** The last two are in headers too: as a port, and as TCP options. */
const TEXTS = ['attack', 'é北 "$(x)" | \\\n', LONG_TEXT, 'AB', '\x01\x01'];
const PAYLOAD_PIECES = [...TEXTS, 'attac', 'ATTACK', LONG_TEXT.slice(0, -1)];

const PORTS = [0, 80, 81, 1024, 0x4142];
const PROTOCOL_FIELDS = { 1: ['icmp_type'], 6: ['tcp_src', 'tcp_dst'], 17: ['udp_src', 'udp_dst'] };
const VALUES = {
  ip_src: ['10.1.0.1', '10.1.0.2', '10.1.7.9', '10.2.0.1'].map(parseIp),
  ip_dst: ['10.5.0.1', '10.5.0.2', '10.6.3.4', '10.7.0.1', '10.8.0.1'].map(parseIp),
  ip_proto: [1, 6, 6, 6, 17, 17, 0, 253],
  ip_dscp: [0, 10, 46, 63],
  icmp_type: [0, 8, 255],
  tcp_src: PORTS,
  tcp_dst: PORTS,
  udp_src: PORTS,
  udp_dst: PORTS,
};
const MASKS = {
  ip_src: 0xffffff00,
  ip_dst: 0xffff0000,
  ip_proto: 0xef,
  ip_dscp: 0x28,
  icmp_type: 8,
};

const LATER_FRAGMENT = {
  fragment: 100,
  tcp_src: 0,
  tcp_dst: 0,
  udp_src: 0,
  udp_dst: 0,
  icmp_type: 0,
};

export function randomPacket(random, id) {
  const fields = Object.entries(VALUES).map(([field, values]) => [field, random.pick(values)]);
  const pieces = random.list(0, 3, () => random.pick(PAYLOAD_PIECES));
  const tcpOptions = random.pick([0, 3, 5, 6, 8, 10]);
  const packet = { ...Object.fromEntries(fields), id, tcpOptions, payload: pieces.join(' ') };
  return random.chance(0.15) ? { ...packet, ...LATER_FRAGMENT } : packet;
}

export function randomTest(random, withTexts) {
  const match = {};
  const add = (field) => {
    const [value, mask] = [random.pick(VALUES[field]), MASKS[field] ?? 0xfffe];
    match[field] = random.chance(0.5) ? value : { value: (value & mask) >>> 0, mask };
  };
  add('ip_proto');
  const fields = ['ip_src', 'ip_dst', 'ip_dscp', ...(PROTOCOL_FIELDS[match['ip_proto']] ?? [])];
  for (const field of fields) if (random.chance(0.4)) add(field);
  const texts = random.list(0, withTexts ? 2 : 0, () => random.pick(TEXTS));
  if (texts.length > 0 && random.chance(0.5)) return { match: {}, texts };
  return { match, texts };
}

/** The judge of the renderings. */
export function firstMatch(cases, packet) {
  const holds = ([field, test]) =>
    typeof test === 'number'
      ? packet[field] === test
      : (packet[field] & test.mask) >>> 0 === test.value;
  return cases.find(
    ({ match, texts }) =>
      Object.entries(match).every(holds) && texts.every((text) => packet.payload.includes(text)),
  );
}

/** Writes the files of `compile --out` for one node of a hostile name. Gives a path by its ending. */
export function writeOutput(kind, configs) {
  const folder = mkdtempSync(join(tmpdir(), 'merlin out '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const topology = { version: 1, nodes: [{ name: HOSTILE_NAME, kind }], links: [] };
  const all = { bridges: [], hosts: [], functions: [], ...configs };
  const paths = Array.from(outputFiles(topology as never, {} as never, all), ({ path, text }) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
    return join(folder, path);
  });
  return (ending) => paths.find((path) => path.endsWith(ending));
}

import type { PacketTest } from '../../config';
import { joinLines } from '../back-end';
import { iptablesTests, U32_TRANSPORT } from './matches';

/** Our first chain of the mangle table. The names of the others start with it and a hyphen. */
export const MAIN_CHAIN = 'MERLIN';

/** The rules of each chain, without `-A CHAIN`. */
export type Chains = Map<string, string[]>;

/** `target` must end the packet's way through the table. */
export type TargetCase = PacketTest & { target: string };

const [ICMP, TCP, UDP] = [1, 6, 17];
const IP_HEADER_BYTES = 20;
const MAX_PAYLOAD_BYTES = 65_535 - IP_HEADER_BYTES;
/** The kernel takes 128, and iptables one less. */
const MAX_PATTERN_BYTES = 127;

/** The lengths that Linux gives a TCP header: bare, with timestamps, in a SYN, and with SACK blocks. */
const TCP_HEADER_BYTES = [60, 52, 44, 40, 32, 20];

/**
 * The string match starts at a fixed offset, so each usual length of the headers has its own chain.
 * Any other packet takes the next shorter one, and no byte of its payload is missed.
 */
const LAYOUTS: { tests: string[]; offset: number; protocols?: number[] }[] = [
  ...TCP_HEADER_BYTES.map((bytes) => ({
    tests: [`-p ${TCP} ! -f -m u32 --u32 "${U32_TRANSPORT}12>>28=${bytes / 4}:15" `],
    offset: IP_HEADER_BYTES + bytes,
    protocols: [TCP],
  })),
  {
    tests: [`-p ${UDP} ! -f `, `-p ${ICMP} ! -f `],
    offset: IP_HEADER_BYTES + 8,
    protocols: [UDP, ICMP],
  },
  { tests: [''], offset: IP_HEADER_BYTES },
];

export function hasTexts(cases: readonly PacketTest[]): boolean {
  return cases.some(({ texts }) => texts.length > 0);
}

/** In hex. A text that is too long for one pattern becomes several, each overlapping the next by half. */
function patternsOf(text: Uint8Array): string[] {
  const last = Math.max(0, text.length - MAX_PATTERN_BYTES);
  const starts = [];
  for (let start = 0; start < last; start += MAX_PATTERN_BYTES >> 1) starts.push(start);
  return [...starts, last].map((start) =>
    Array.from(text.subarray(start, start + MAX_PATTERN_BYTES), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ).join(''),
  );
}

/** Boyer-Moore would miss a text that lies across two pieces of the kernel's buffer. */
function search(pattern: string, offset: number, negation: '' | '! '): string {
  return `-m string --algo kmp --from ${offset} ${negation}--hex-string "|${pattern}|"`;
}

interface Search {
  protocol: PacketTest['match']['ip_proto'];
  headers: string;
  patterns: string[];
}

function searchesOf({ match, texts }: PacketTest): Search[] {
  const encoded = texts.map((text) => new TextEncoder().encode(text));
  if (encoded.some(({ length }) => length > MAX_PAYLOAD_BYTES)) return [];
  const patterns = [...new Set(encoded.flatMap(patternsOf))];
  return iptablesTests(match).map((headers) => ({ protocol: match.ip_proto, headers, patterns }));
}

function mayHave(protocols: number[] | undefined, protocol: Search['protocol']): boolean {
  return typeof protocol !== 'number' || (protocols?.includes(protocol) ?? true);
}

/** Where `addCases` puts the first rule of a case, in the chain for payloads at `offset`. */
export function placeOfCase(
  cases: readonly PacketTest[],
  entry: PacketTest,
  offset: number,
): number {
  const { protocols } = LAYOUTS.find((layout) => layout.offset === offset)!;
  const earlier = cases.slice(0, cases.indexOf(entry)).flatMap(searchesOf);
  return earlier.filter(({ protocol }) => mayHave(protocols, protocol)).length;
}

/** Adds the chain `name`, which jumps to the target of the first case that matches, or else returns. */
export function addCases(chains: Chains, name: string, cases: readonly TargetCase[]): void {
  if (!hasTexts(cases)) {
    chains.set(
      name,
      cases.flatMap(({ match, target }) =>
        iptablesTests(match).map((test) => `${test}-j ${target}`),
      ),
    );
    return;
  }
  const searches = cases.flatMap((entry) =>
    searchesOf(entry).map((one) => ({ ...one, target: entry.target })),
  );
  chains.set(
    name,
    LAYOUTS.flatMap(({ tests, offset }) => tests.map((test) => `${test}-g ${name}-${offset}`)),
  );
  for (const { offset, protocols } of LAYOUTS) {
    const rules = searches.flatMap(({ protocol, headers, patterns, target }, index) => {
      if (!mayHave(protocols, protocol)) return [];
      if (patterns.length === 0) return [`${headers}-j ${target}`];
      if (patterns.length === 1)
        return [`${headers}${search(patterns[0], offset, '')} -j ${target}`];
      // One rule holds only so many matches.
      const all = `${name}-${offset}-${index}`;
      const misses = patterns.map((pattern) => `${search(pattern, offset, '! ')} -j RETURN`);
      chains.set(all, [...misses, `-j ${target}`]);
      return [`${headers}-j ${all}`];
    });
    chains.set(`${name}-${offset}`, rules);
  }
}

/** One transaction for `iptables-restore`. It empties each of the chains first, and ends with `commands`. */
export function renderChains(chains: Chains, commands: readonly string[]): string {
  return joinLines([
    '*mangle',
    ...Array.from(chains.keys(), (name) => `:${name} - [0:0]`),
    ...[...chains].flatMap(([name, rules]) => rules.map((rule) => `-A ${name} ${rule}`)),
    ...commands,
    'COMMIT',
  ]);
}

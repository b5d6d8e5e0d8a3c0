import { formatIp } from '@/lib/common/addresses';
import { MOST_PATTERNS, alias, elementClass, firstMatch, hex } from './syntax';

const UTF8 = new TextEncoder();

const TCP_HEADER_WORDS = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/** Moves the start of the packet from its IP header to its payload. */
const TO_PAYLOAD = elementClass('ToPayload', [
  'input -> protocol :: Classifier(6/0000%1fff 9/06, 6/0000%1fff 9/11, 6/0000%1fff 9/01, -);',
  `protocol[0] -> StripIPHeader -> tcp :: Classifier(${TCP_HEADER_WORDS.map((words) => `12/${words.toString(16)}?`).join(', ')}, -);`,
  ...TCP_HEADER_WORDS.map((words, output) => `tcp[${output}] -> Strip(${4 * words}) -> output;`),
  `tcp[${TCP_HEADER_WORDS.length}] -> output;`,
  'protocol[1], protocol[2] -> StripIPHeader -> Strip(8) -> output;',
  'protocol[3] -> StripIPHeader -> output;',
]);

/** The destination annotation is free, so it holds the number of the place where a packet resumes. */
function ticket(place: number): string {
  return formatIp(place + 1);
}

/**
 * Click has no element that searches. So a classifier tries the texts at a few offsets, those bytes
 * are stripped, and the packet goes round again. It goes round by a queue, since a loop of pushes
 * would overflow the stack, and no packet starts until that queue is empty, which keeps their order.
 */
export class Searches {
  private readonly statements: string[] = [];
  private readonly loops: string[] = [];

  /** Names an element that looks for any of the texts. Packets come and go at their IP header. */
  add(texts: string[], found: string, absent: string): string {
    const name = `search${this.loops.length}`;
    const resume = ticket(this.loops.push(`${name}_at`));
    const patterns = [...new Set(texts)].map((text) => hex(UTF8.encode(text)));
    const stride = Math.max(1, Math.floor(MOST_PATTERNS / patterns.length));
    const branches = patterns.flatMap((bytes) =>
      Array.from({ length: stride }, (_, offset) => ({
        pattern: `${offset}/${bytes}`,
        to: `${name}_found`,
      })),
    );
    this.statements.push(
      `${name} :: ToPayload;`,
      `${name}_found :: StripToNetworkHeader;`,
      `${name}_left :: CheckLength(${stride});`,
      `${name} -> SetIPAddress(${resume}) -> again;`,
      ...firstMatch('Classifier', `${name}_at`, branches, `${name}_left`),
      `${name}_found -> ${found};`,
      `${name}_left[0] -> StripToNetworkHeader -> ${absent};`,
      `${name}_left[1] -> Strip(${stride}) -> again;`,
    );
    return name;
  }

  /** Declares the searches, and `name`, which lets packets through to `start` one at a time. */
  render(name: string, start: string, overflow: string): string[] {
    if (this.loops.length === 0) return alias(name, start);
    const places = [start, ...this.loops];
    return [
      TO_PAYLOAD,
      `${name} :: Queue;`,
      'again :: Queue;',
      'turn :: PrioSched;',
      `resume :: LinearIPLookup(${places.map((_, place) => `${ticket(place)}/32 ${place}`).join(',\n  ')});`,
      'again -> [0]turn;',
      `${name}[0] -> SetIPAddress(${ticket(0)}) -> [1]turn;`,
      `${name}[1] -> ${overflow};`,
      'turn -> Unqueue(BURST 64) -> resume;',
      ...places.map((to, place) => `resume[${place}] -> ${to};`),
      ...this.statements,
    ];
  }
}

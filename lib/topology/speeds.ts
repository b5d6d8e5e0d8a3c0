import { parseRate } from '@/lib/common/rates';

const OC1_BPS = 51_840_000;
const NUMBER = String.raw`\d+(?:\.\d+)?`;
const UNIT = String.raw`(?:[kmgt](?:bps|bits?(?:/s)?|b/?s|b|be|ige|e)?|bps|bit/s)(?![a-wyz])`;

/** `10 Gbps`, `10GE`, or a range such as `1-10Gbps`, whose lower end is taken. */
const FIGURE = new RegExp(
  String.raw`(?<![\d.,a-wyz])(${NUMBER})(?: ?[-/] ?${NUMBER})? ?(${UNIT})`,
  'i',
);

const CARRIERS: [RegExp, (level: number) => number][] = [
  [/\bOC-? ?(\d+)/i, (level) => level * OC1_BPS],
  [/\bSTM-? ?(\d+)/i, (level) => level * 3 * OC1_BPS],
  [/\b(?:T|DS)-?1\b/, () => 1_544_000],
  [/\b(?:T|DS)-?3\b/, () => 44_736_000],
  [/\bE-?1\b/, () => 2_048_000],
  [/\bE-?3\b/, () => 34_368_000],
  [/\b(?:GE|GbE|GigE|Gigabit Ethernet)\b/i, () => 1e9],
  [/\b(?:FE|Fast Ethernet)\b/i, () => 1e8],
];

/** Longer text is prose, not the name of a speed. */
export const MAX_SPEED_LENGTH = 200;

function speedOfOne(text: string): number | undefined {
  const figure = FIGURE.exec(text);
  // A bare m is a length.
  if (figure?.[2] === 'm') return undefined;
  // Maps write 10 GB/s for a 10 gigabit link, so every figure is read as bits.
  if (figure) return parseRate(figure[1] + figure[2][0].replace(/b/i, ''));
  for (const [pattern, speed] of CARRIERS) {
    const match = pattern.exec(text);
    if (match) return speed(Number(match[1]));
  }
  return undefined;
}

function speedOfBundle(text: string): number | undefined {
  const bundle = /^\s*(\d+) ?[x*×]|[x*×] ?(\d+)\s*$/i.exec(text);
  const each = speedOfOne(bundle ? text.replace(bundle[0], '') : text);
  return each && each * Number(bundle?.[1] ?? bundle?.[2] ?? 1);
}

/** The bit/s of a link as maps describe it: `OC-192`, `45 Mbps DS-3`, `4x1 Gbps + 2x STM-1`. */
export function speedInText(text: string): number | undefined {
  if (text.length > MAX_SPEED_LENGTH) return undefined;
  const total = text.split('+').reduce((sum, part) => sum + (speedOfBundle(part) ?? 0), 0);
  return total > 0 ? total : undefined;
}

const PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };

/** One petabit a second: far above any link, and far below the end of exact integers. */
export const MAX_RATE_BPS = 1e15;

export interface RateUnit {
  bps: number;
  /** The spelling could mean bits or bytes, as `mbps` could. It is read as bits. */
  ambiguous: boolean;
}

/** Reads `Mbps`, `MB/s`, `Gbit/s` and their kin. Prefixes are decimal. */
export function parseRateUnit(unit: string): RateUnit | undefined {
  const match = /^([kmgt]?)(bps|b\/s|bits?(?:\/s)?|bytes?\/s)$/i.exec(unit);
  if (!match) return undefined;
  const [, prefix, base] = match;
  const scale = PREFIXES[prefix.toLowerCase()];
  if (/^bit/i.test(base)) return { bps: scale, ambiguous: false };
  if (/^byte/i.test(base) || base === 'Bps' || base === 'B/s') {
    return { bps: scale * 8, ambiguous: false };
  }
  // Text typed all in one case does not tell b from B.
  return { bps: scale, ambiguous: /^[mgt]$/.test(prefix) || base[0] === 'B' };
}

/** Reads `100Mbps`, `2.5 gbps`, `10G` or a bare number of bit/s, as whole bit/s. */
export function parseRate(text: string): number | undefined {
  if (text.length > 100) return undefined;
  const match = /^(\d+(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+)\s*(\S*)$/i.exec(text.trim());
  if (!match) return undefined;
  const scale = /^[kmgt]?$/i.test(match[2])
    ? PREFIXES[match[2].toLowerCase()]
    : parseRateUnit(match[2])?.bps;
  if (scale === undefined) return undefined;
  const bps = Math.round(Number(match[1]) * scale);
  return bps <= MAX_RATE_BPS ? bps : undefined;
}

/** For people: `1.4 Gbps`, to at most `digits` significant digits. */
export function formatRate(bps: number, digits = 4): string {
  const rounded = Number(bps.toPrecision(digits));
  const units = ['bps', 'kbps', 'Mbps', 'Gbps', 'Tbps'];
  let step = 0;
  while (step < units.length - 1 && Math.abs(rounded) >= 1000 ** (step + 1)) step++;
  return `${Number((rounded / 1000 ** step).toPrecision(digits))} ${units[step]}`;
}

/** Enough digits to show a difference of 1 bit/s. */
export const exactRate = (bps: number): string => formatRate(bps, 16);

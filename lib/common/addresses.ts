/** Addresses are plain numbers: 48 bits fit a double exactly. */
export function parseMac(text: string): number | undefined {
  if (!/^[0-9a-f]{1,2}([:-][0-9a-f]{1,2}){5}$/i.test(text)) return undefined;
  let value = 0;
  for (const byte of text.split(text.includes('-') ? /[:-]/ : ':'))
    value = value * 256 + parseInt(byte, 16);
  return value;
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function formatMac(value: number): string {
  const three = (bits: number): string =>
    `${HEX_BYTES[bits >> 16]}:${HEX_BYTES[(bits >> 8) & 255]}:${HEX_BYTES[bits & 255]}`;
  return `${three(Math.floor(value / 2 ** 24))}:${three(value % 2 ** 24)}`;
}

export function parseIp(text: string): number | undefined {
  const bytes = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(text);
  if (!bytes) return undefined;
  let value = 0;
  for (let index = 1; index <= 4; index++) {
    if (+bytes[index] > 255) return undefined;
    value = value * 256 + +bytes[index];
  }
  return value;
}

export function formatIp(value: number): string {
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

/** Both ends are included. */
export interface Interval {
  low: number;
  high: number;
}

/** The addresses of `10.0.0.0/8`, or the one of `10.0.0.1`. Bits past the prefix are ignored. */
export function parsePrefix(text: string): Interval | undefined {
  const match = /^([\d.]+)(?:\/(\d{1,2}))?$/.exec(text);
  const address = match ? parseIp(match[1]) : undefined;
  const length = Number(match?.[2] ?? 32);
  if (address === undefined || length > 32) return undefined;
  const size = 2 ** (32 - length);
  const low = address - (address % size);
  return { low, high: low + size - 1 };
}

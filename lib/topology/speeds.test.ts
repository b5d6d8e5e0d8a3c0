import { expect, it } from 'vitest';
import { speedInText } from './speeds';

it.each([
  ['OC-192c', 9_953_280_000],
  ['OC192/STM64', 9_953_280_000],
  ['STM-4x2', 1_244_160_000],
  ['45 Mbps DS-3', 45e6],
  ['ANS CO+RE T1', 1_544_000],
  ['4x1 Gbps + 2x STM-1', 4_311_040_000],
  ['8*GbE', 8e9],
  ['10GE', 10e9],
  ['10 GB/s', 10e9],
  ['1-2.5 Gb/s', 1e9],
  ['300M-1Gb/s', 300e6],
  ['9600 bit/s', 9600],
  ['2,5 Gbps', undefined],
  ['Completion 2007-2008', undefined],
  ['72 Lambda ROADM Network', undefined],
  ['5 km', undefined],
  ['10 ms', undefined],
  ['30 m', undefined],
])('reads %j as %s bit/s', (text, bps) => {
  expect(speedInText(text)).toBe(bps);
});

import { formatIp } from '@/lib/common/addresses';
import type { FunctionProgram, Prefix, Translation } from '../../config';
import { elementClass, firstMatch, hex } from './syntax';

/**
 * StoreIPAddress(src) mends the checksums, in fragments too, but takes a whole address. So the new
 * one is put together in four spare bytes in front of the frame.
 */
const SET_SOURCE_PREFIX = elementClass('SetSourcePrefix', [
  '$bytes |',
  'input -> GetIPAddress(IP src) -> Unstrip(4) -> StoreIPAddress(0) -> StoreData(0, $bytes)',
  '  -> GetIPAddress(0) -> Strip(4) -> StoreIPAddress(src) -> output;',
]);

function net({ address, length }: Prefix): string {
  return `net ${formatIp(address)}/${length}`;
}

/** StoreData writes whole bytes, so a /22 is translated as four /24s. */
function inWholeBytes({ from, to }: Translation): Translation[] {
  const length = Math.ceil(from.length / 8) * 8;
  const part = (offset: number, partLength: number): Translation => ({
    from: { address: from.address + offset, length: partLength },
    to: { address: to.address + offset, length: partLength },
  });
  const parts = Array.from({ length: 2 ** (length - from.length) }, (_, index) =>
    part(index * 2 ** (32 - length), length),
  );
  // To StoreIPAddress, the address 0.0.0.0 in an annotation means none.
  return from.address === 0 && length < 32 ? [part(0, 32), ...parts] : parts;
}

function rewrite({ address, length }: Prefix): string {
  if (length === 32) return `StoreIPAddress(${formatIp(address)}, src)`;
  const bytes = formatIp(address).split('.', length / 8);
  return `SetSourcePrefix(\\<${hex(bytes.map(Number))}>)`;
}

/** Declares `name`, which translates sources and hands every frame to `next`. */
export function renderNat(
  name: string,
  { translations, replies }: NonNullable<FunctionProgram['nat']>,
  next: string,
): string[] {
  const branches = [
    ...replies.map((prefix) => ({ pattern: `dst ${net(prefix)}`, to: next })),
    ...translations
      .flatMap(inWholeBytes)
      .map(({ from, to }) => ({ pattern: `src ${net(from)}`, to: `${rewrite(to)} -> ${next}` })),
  ];
  return [SET_SOURCE_PREFIX, ...firstMatch('IPClassifier', name, branches, next)];
}

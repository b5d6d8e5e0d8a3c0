import type { Difference } from '../devices';
import type { Run } from './run-program';

/** The handle of a qdisc that the kernel chose by itself. */
export const DEFAULT_HANDLE = '0:';

export interface Qdisc {
  kind: string;
  handle: string;
}

export async function readRootQdisc(run: Run, device: string): Promise<Qdisc | undefined> {
  const listing = await run(['tc', '-json', 'qdisc', 'show', 'dev', device, 'root']);
  const [root]: Qdisc[] = JSON.parse(listing);
  return root && { kind: root.kind, handle: root.handle };
}

export function foreignQdiscError(device: string, { kind, handle }: Qdisc): Error {
  return new Error(
    `${device} has a root qdisc (${kind} ${handle}) that is not Merlin's. Remove it, or allow Merlin to replace it.`,
  );
}

/** By class id, each as a command for `tc` or as a line that it printed. */
export type HtbClasses = Map<string, string>;

export async function readClasses(run: Run, device: string): Promise<HtbClasses> {
  return classesIn(await run(['tc', 'class', 'show', 'dev', device]));
}

export function classesIn(listing: string): HtbClasses {
  return new Map(
    Array.from(listing.matchAll(/^class htb (\S+) .*$/gm), ([line, id]) => [id, line.trim()]),
  );
}

/** `tc` prints as few as four digits. */
const PRINTED_ERROR = 0.0011;

/** A rate that `wanted` does not name may be anything. */
function hasRates(found: string, wanted: string): boolean {
  return ['rate', 'ceil'].every((name) => {
    const [is, should] = [found, wanted].map((text) => {
      const [, digits, unit] = new RegExp(` ${name} (\\d+)([KMGT]?)bit`).exec(text) ?? [];
      return Number(digits) * 1000 ** (unit ? 'KMGT'.indexOf(unit) + 1 : 0);
    });
    // The kernel counts whole bytes a second.
    return Number.isNaN(should) || Math.abs(is - should) <= Math.max(7, should * PRINTED_ERROR);
  });
}

/** The classes that were found, with each that is as it should be written as in `wanted`. */
export function recognise(found: HtbClasses, wanted: HtbClasses): HtbClasses {
  return new Map(
    Array.from(found, ([id, line]) => {
      const command = wanted.get(id);
      return [id, command && hasRates(line, command) ? command : line];
    }),
  );
}

export function compareClasses(
  part: Difference['part'],
  found: HtbClasses,
  wanted: HtbClasses,
): Difference[] {
  return [...new Set([...wanted.keys(), ...found.keys()])].flatMap((id): Difference[] => {
    const [is, should] = [found.get(id), wanted.get(id)];
    if (!is) return [{ part, kind: 'missing', text: should!.replace('class replace ', 'class ') }];
    if (!should) return [{ part, kind: 'extra', text: is }];
    return hasRates(is, should) ? [] : [{ part, kind: 'changed', text: is }];
  });
}

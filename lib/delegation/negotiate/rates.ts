import { splitRates } from '@/lib/compiler/localize/local-rates';
import type { Plan } from '@/lib/compiler/plan';
import type { StatementRates } from '@/lib/update/retune';
import type { Composition } from '../types';

const keyOf = ({ src, dst }: { src: number; dst?: number }): string => `${src} ${dst}`;

/** Of the statements that have any. */
export function ratesOf({ statements }: Plan): StatementRates[] {
  return statements
    .filter(({ caps, paths }) => caps.length + paths.length > 0)
    .map(({ name, caps, paths }) => {
      return { name, caps, paths: paths.map(({ src, dst, minBps }) => ({ src, dst, minBps })) };
    });
}

/** The rates that compiling a composition would give. `plan` is of one with the same outline. */
export function ratesUnder(
  { statements }: Pick<Composition, 'statements'>,
  plan: Plan,
): StatementRates[] {
  const composed = new Map(statements.map(({ name, rates }) => [name, rates]));
  const blocks = new Map(plan.statements.map(({ name, blocks }) => [name, blocks]));
  return ratesOf(plan).map((planned) => {
    const { name } = planned;
    const rates = composed.get(name);
    if (!rates) return planned;
    const whole = { minBps: rates.minBps, maxBps: rates.maxBps ?? Infinity };
    const { caps, guarantees } = splitRates(blocks.get(name)!, whole);
    return overlay(planned, { name, caps, paths: guarantees });
  });
}

/**
 * Gives a running statement other rates. Around a failure it may lack some caps and classes, and a
 * guarantee that it has lost stays lost.
 */
export function overlay(running: StatementRates, wanted: StatementRates): StatementRates {
  const caps = new Map(wanted.caps.map((cap) => [keyOf(cap), cap.maxBps]));
  const guarantees = new Map(wanted.paths.map((path) => [keyOf(path), path.minBps]));
  return {
    name: running.name,
    caps: running.caps.map((cap) => ({ ...cap, maxBps: caps.get(keyOf(cap)) ?? cap.maxBps })),
    paths: running.paths.map((path) => {
      return { ...path, minBps: path.minBps && (guarantees.get(keyOf(path)) ?? path.minBps) };
    }),
  };
}

/** For two that have the same caps and classes. */
export function hasSameRates(one: StatementRates, other: StatementRates): boolean {
  return (
    one.caps.every(({ maxBps }, index) => maxBps === other.caps[index].maxBps) &&
    (one.paths === other.paths ||
      one.paths.every(({ minBps }, index) => minBps === other.paths[index].minBps))
  );
}

import { solve, type Constraint } from 'yalps';
import { LimitExceeded } from '@/lib/common/limit';
import type { Bound, Rates } from './bounds';
import { sumOf, type Budget } from './even-shares';

export const MAX_TANGLED_STATEMENTS = 100;

/** How far each whole number may lie from the exact solution. */
const ROUNDING_REACH = 2;

interface Row extends Constraint {
  terms: Budget['terms'];
}

/** Maximizes a sum of variables that are at least 0. Undefined if the rows cannot hold. */
function maximize(
  goal: Budget['terms'],
  rows: Row[],
  count: number,
  integers = false,
): number[] | undefined {
  const columns = Array.from({ length: count }, (): [number, number][] => []);
  [...rows, { terms: goal }].forEach(({ terms }, row) =>
    terms.forEach(([variable, times]) => columns[variable].push([row, times])),
  );
  const model = {
    direction: 'maximize',
    objective: rows.length,
    constraints: rows.entries(),
    variables: columns.entries(),
    integers,
  } as const;
  const solution = solve<number, number>(model, {
    includeZeroVariables: true,
    checkCycles: true,
    precision: 1e-9,
  });
  return solution.status === 'optimal' ? solution.variables.map(([, value]) => value) : undefined;
}

/**
 * Pushes variables as evenly as the rows allow, down for a direction of -1 and up for 1: first the
 * worst off, then the rest. Each is then held where it is by a row added to `rows`.
 */
function level(
  variables: Map<number, number>,
  direction: 1 | -1,
  rows: Row[],
  count: number,
  step: number,
): boolean {
  const moving = new Map(variables);
  while (moving.size > 0) {
    const together = [...moving].map(([variable, weight]): Row => ({
      terms: [
        [variable, direction],
        [count, -direction * weight],
      ],
      min: 0,
    }));
    const height = maximize([[count, direction]], [...rows, ...together], count + 1)?.[count];
    if (height === undefined) return false;
    const floor = (variable: number): number => direction * moving.get(variable)! * height - 1e-8;
    // Those that can go a step further, all at once, are not yet held.
    const keys = [...moving.keys()];
    const trial = keys.flatMap((variable, index): Row[] => [
      {
        terms: [
          [variable, direction],
          [count + index, -1],
        ],
        min: floor(variable),
      },
      { terms: [[count + index, 1]], max: step },
    ]);
    const room = maximize(
      keys.map((_, index) => [count + index, 1]),
      [...rows, ...trial],
      count + keys.length,
    )?.slice(count);
    if (!room) return false;
    const least = Math.max(step / 2, Math.min(...room));
    keys.forEach((variable, index) => {
      if (room[index] > least) return;
      rows.push({ terms: [[variable, direction]], min: floor(variable) });
      moving.delete(variable);
    });
  }
  return true;
}

/** Whole numbers near an exact solution that satisfy the rows exactly. */
function roundWithin(exact: number[], rows: Row[]): number[] | undefined {
  const rounded = exact.map(Math.round);
  const slack = (row: Row, values: number[]): number =>
    (row.min ?? row.max!) - sumOf(row.terms, (variable) => values[variable]);
  if (
    rows.every((row) =>
      row.min === undefined ? slack(row, rounded) >= 0 : slack(row, rounded) <= 0,
    )
  )
    return rounded;
  const base = rounded.map((value) => Math.max(0, value - ROUNDING_REACH));
  const shifted = rows.map((row): Row => ({
    terms: row.terms,
    [row.min === undefined ? 'max' : 'min']: slack(row, base),
  }));
  const reach = base.map((_, variable): Row => ({
    terms: [[variable, 1]],
    max: 2 * ROUNDING_REACH,
  }));
  return maximize([], [...shifted, ...reach], base.length, true)?.map(
    (offset, variable) => base[variable] + Math.round(offset),
  );
}

/** Variable i is statement i's guarantee, and the caps follow. */
interface Program {
  count: number;
  capOf: Map<number, number>;
  rows: Row[];
  /** The rows, counted in `unit`s. */
  scaled: Row[];
  unit: number;
}

function programOf(bounds: readonly Bound[], weights: number[]): Program {
  if (weights.length > MAX_TANGLED_STATEMENTS) {
    throw new LimitExceeded(
      `an even split does not satisfy these sums, and an uneven one is sought for at most ${MAX_TANGLED_STATEMENTS} statements that share sums`,
    );
  }
  const capped = new Set(
    bounds.flatMap(({ on, atMost, terms }) =>
      on === 'maxBps' && atMost ? terms.map(([statement]) => statement) : [],
    ),
  );
  const capOf = new Map([...capped].map((statement, index) => [statement, weights.length + index]));
  const count = weights.length + capOf.size;
  const rows = [...capOf].map(([statement, cap]): Row => ({
    terms: [
      [cap, 1],
      [statement, -1],
    ],
    min: 0,
  }));
  for (const { on, terms, atMost, bps } of bounds) {
    // A sum with an uncapped statement exceeds any number.
    if (on === 'maxBps' && terms.some(([statement]) => !capped.has(statement))) continue;
    rows.push({
      terms: terms.map(([statement, times]) => [
        on === 'maxBps' ? capOf.get(statement)! : statement,
        times,
      ]),
      [atMost ? 'max' : 'min']: bps,
    });
  }

  // The solver's tolerances are absolute, so the largest number is brought to about a thousand.
  const unit =
    2 ** Math.max(0, Math.ceil(Math.log2(Math.max(1, ...bounds.map(({ bps }) => bps)) / 1024)));
  const scaled = rows.map(({ terms, min, max }): Row =>
    min === undefined ? { terms, max: max! / unit } : { terms, min: min / unit },
  );
  return { count, capOf, rows, scaled, unit };
}

/** Whether any rates satisfy the bounds, whole or not. It is far quicker than a split. */
export function hasSolution(bounds: readonly Bound[], weights: number[]): boolean {
  const { scaled, count } = programOf(bounds, weights);
  return maximize([], scaled, count) !== undefined;
}

/** The general case of a split. */
export function splitByLinearProgram(
  bounds: readonly Bound[],
  weights: number[],
): Rates[] | undefined {
  const { count, capOf, rows, scaled, unit } = programOf(bounds, weights);
  const leveled =
    level(new Map(weights.entries()), -1, scaled, count, 1e-4) &&
    level(
      new Map([...capOf].map(([statement, cap]) => [cap, weights[statement]])),
      1,
      scaled,
      count,
      1e-4,
    );
  const exact = leveled ? maximize([], scaled, count) : undefined;
  const whole =
    exact &&
    roundWithin(
      exact.map((value) => value * unit),
      rows,
    );
  return (
    whole &&
    weights.map((_, statement) => ({
      minBps: whole[statement],
      maxBps: capOf.has(statement) ? whole[capOf.get(statement)!] : Infinity,
    }))
  );
}

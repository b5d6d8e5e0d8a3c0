import type { Measured } from './types';

/** Unknown if any of its terms is. */
export function total(terms: Iterable<Measured>): Measured {
  let sum = 0;
  for (const term of terms) {
    if (term === null) return null;
    sum += term;
  }
  return sum;
}

export const whole = (value: Measured): Measured => (value === null ? null : Math.round(value));

/** Never below 0. */
export function less(value: Measured, taken: Measured): Measured {
  return value === null || taken === null ? null : Math.max(0, value - taken);
}

export function least(one: Measured, other: Measured): Measured {
  return one === null || other === null ? null : Math.min(one, other);
}

/**
 * How far a plan's value may be above the best, as a share of its bound: the measure that the gap
 * target is in. A bound of 0 proves nothing, and gives no gap.
 */
export function formatGap(value: number, bound: number | null | undefined): string | undefined {
  if (bound == null || (bound <= 0 && value > 0)) return undefined;
  const percent = value > bound ? (100 * (value - bound)) / bound : 0;
  if (percent > 0 && percent < 0.01) return 'gap < 0.01 %';
  // So wide a gap only says that the bound is still weak.
  if (percent > 100) return 'gap > 100 %';
  return `gap ${Number(percent.toFixed(percent < 10 ? 2 : 1))} %`;
}

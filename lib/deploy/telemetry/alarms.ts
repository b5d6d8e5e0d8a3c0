import type { Cause, Verdict } from './guarantees';

const RAISE_AFTER = 3;
const CLEAR_AFTER = 5;
export const MAX_OPEN_ALERTS = 500;

export type Unmet = Verdict & { state: Cause };

const isUnmet = (verdict: Verdict): verdict is Unmet =>
  verdict.state === 'loss' || verdict.state === 'congestion';

/** Turns a verdict each second into alerts that do not flap. */
export class Alarms {
  /** By statement: its unmet samples since it was last well, and the good or idle ones since those. */
  private readonly streaks = new Map<string, { unmet: number; quiet: number }>();
  private readonly open: Set<string>;

  constructor(open: Iterable<string>) {
    this.open = new Set(open);
    for (const statement of this.open)
      this.streaks.set(statement, { unmet: RAISE_AFTER, quiet: 0 });
  }

  /** A statement with no verdict has no guarantee any more. */
  step(verdicts: readonly Verdict[]): { raised: Unmet[]; cleared: string[] } {
    const { streaks, open } = this;
    const ended = new Set(streaks.keys());
    const raised: Unmet[] = [];
    for (const verdict of verdicts) {
      const { statement, state } = verdict;
      const streak = streaks.get(statement);
      if (isUnmet(verdict)) {
        const unmet = (streak?.unmet ?? 0) + 1;
        streaks.set(statement, { unmet, quiet: 0 });
        if (unmet >= RAISE_AFTER && !open.has(statement) && open.size < MAX_OPEN_ALERTS) {
          open.add(statement);
          raised.push(verdict);
        }
      } else if (streak) {
        // TCP that gets nothing through is idle between its tries, so that does not start the count again.
        if (state === 'met' && !open.has(statement)) continue;
        const isCounted = state !== 'unknown' || !open.has(statement);
        if (isCounted && ++streak.quiet >= CLEAR_AFTER) continue;
      }
      ended.delete(statement);
    }
    for (const statement of ended) streaks.delete(statement);
    return { raised, cleared: [...ended].filter((statement) => open.delete(statement)) };
  }
}

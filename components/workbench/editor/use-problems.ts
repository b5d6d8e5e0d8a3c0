import { useMemo } from 'react';
import type { Diagnostic, Severity } from '@/lib/common/diagnostic';
import type { Topology } from '@/lib/topology/model';
import type { Problem } from './problem';
import { useCheck } from './use-check';

const RANK: Record<Severity, number> = { error: 0, warning: 1, notice: 2 };

export function bySeverity(a: Diagnostic, b: Diagnostic): number {
  return RANK[a.severity] - RANK[b.severity] || (a.line ?? 0) - (b.line ?? 0);
}

interface Problems {
  diagnostics: Problem[];
  /** Whether they are about the text as it is now, and not as it was a moment ago. */
  current: boolean;
}

/** What the check finds as you type, with what only compiling this same text could find. */
export function useProblems(text: string, topology: Topology, compiled?: Diagnostic[]): Problems {
  const checked = useCheck(text, topology);
  const diagnostics = useMemo(() => {
    // Of two that are alike the later stays, which is the one with fixes.
    const all = [...(compiled ?? []), ...(checked?.diagnostics ?? [])];
    const unique = new Map(
      all.map((each) => [`${each.line}:${each.column}:${each.message}`, each]),
    );
    return [...unique.values()].sort(bySeverity);
  }, [checked, compiled]);
  return { diagnostics, current: checked?.text === text };
}

import type { Diagnostic } from '@/lib/common/diagnostic';
import { verifyRefinement } from '@/lib/delegation/verify';
import type { Topology } from '@/lib/topology/model';
import { withFixes, type Problem } from './problem';
import { WarmCheck } from './warm-check';

export interface Question {
  text: string;
  /** The policy that the text must refine, if it is a tenant's. */
  parent?: string;
}

export type CheckRequest = { topology: Topology } | Question;

export interface Checked extends Question {
  diagnostics: Problem[];
}

let checker: WarmCheck;

function check({ text, parent }: Question): Diagnostic[] {
  try {
    return parent === undefined
      ? checker.check(text)
      : verifyRefinement(parent, text, checker.topology).diagnostics;
  } catch (error) {
    // The page asks again only once it has an answer.
    reportError(error);
    return [{ severity: 'error', message: `the check failed: ${(error as Error).message}` }];
  }
}

addEventListener('message', ({ data }: MessageEvent<CheckRequest>) => {
  if ('topology' in data) checker = new WarmCheck(data.topology);
  else postMessage({ ...data, diagnostics: withFixes(data.text, check(data)) } satisfies Checked);
});

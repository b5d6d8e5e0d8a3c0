import type { Diagnostic } from '@/lib/common/diagnostic';
import { verifyRefinement } from '@/lib/delegation/verify';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import type { Topology } from '@/lib/topology/model';

interface Question {
  text: string;
  /** The policy that the text must refine, if it is a tenant's. */
  parent?: string;
}

export type CheckRequest = { topology: Topology } | Question;

export interface Checked extends Question {
  diagnostics: Diagnostic[];
}

let topology: Topology | undefined;

function check({ text, parent }: Question): Diagnostic[] {
  return parent === undefined
    ? checkPolicy(text, topology)
    : verifyRefinement(parent, text, topology).diagnostics;
}

addEventListener('message', ({ data }: MessageEvent<CheckRequest>) => {
  if ('topology' in data) topology = data.topology;
  else postMessage({ ...data, diagnostics: check(data) } satisfies Checked);
});

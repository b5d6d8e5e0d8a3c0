import type { Diagnostic } from '@/lib/common/diagnostic';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import type { Topology } from '@/lib/topology/model';

export type CheckRequest = { topology: Topology } | { text: string };

export interface Checked {
  text: string;
  diagnostics: Diagnostic[];
}

let topology: Topology | undefined;

addEventListener('message', ({ data }: MessageEvent<CheckRequest>) => {
  if ('topology' in data) topology = data.topology;
  else postMessage({ ...data, diagnostics: checkPolicy(data.text, topology) } satisfies Checked);
});

import type { Diagnostic } from '@/lib/common/diagnostic';
import { analyze } from '@/lib/compiler/analyze';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';

/** Every diagnostic that needs no solver. Without a topology, names are taken on trust. */
export function checkPolicy(text: string, topology?: Topology): Diagnostic[] {
  const reporter = new Reporter(text);
  analyze(reporter, topology);
  return reporter.diagnostics;
}

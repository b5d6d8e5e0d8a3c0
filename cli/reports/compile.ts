import { type CompileReport, refusal } from '@/lib/pipeline/report';
import { CompileCrash, compileInThread, type Control } from '@/worker/compile/runner';
import type { CompileTask, ThreadResult } from '@/worker/compile/thread';
import { inFile } from '../support/output';
import { diagnosticsOf, type FileDiagnostic, type PolicyInput, type TopologyInput } from './inputs';

export type CompileSettings = Omit<CompileTask, 'policy' | 'topology'>;

export interface CompileOutcome extends Pick<ThreadResult, 'keepError' | 'writeError'> {
  report: Omit<CompileReport, 'diagnostics'> & { diagnostics: FileDiagnostic[] };
}

export async function compileReport(
  imported: TopologyInput,
  policy: PolicyInput,
  settings: CompileSettings,
  control?: Control,
): Promise<CompileOutcome> {
  const { topology } = imported;
  const { report, ...faults } =
    topology && policy.text !== undefined
      ? await compileOrRefuse({ ...settings, topology, policy: policy.text }, control)
      : { report: refusal('invalid', settings.objective, []) };
  const diagnostics = [
    ...diagnosticsOf(imported, policy),
    ...inFile(policy.file, report.diagnostics),
  ];
  return { ...faults, report: { ...report, diagnostics } };
}

async function compileOrRefuse(task: CompileTask, control?: Control): Promise<ThreadResult> {
  try {
    return await compileInThread(task, control);
  } catch (error) {
    if (!(error instanceof CompileCrash)) throw error;
    const { message } = error;
    return { report: refusal('unknown', task.objective, [{ severity: 'error', message }]) };
  }
}

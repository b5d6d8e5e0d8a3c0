import type { Diagnostic } from '@/lib/common/diagnostic';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import type { CompileReport } from '@/lib/pipeline/report';
import type { Topology } from '@/lib/topology/model';
import type { Composition } from './types';

/**
 * The report of compiling a composition, with its lines in the root policy. A tenant's statements
 * have their owner and line 0, and what is said of them has no place.
 */
export function restate(
  report: CompileReport,
  { text, statements }: Composition,
  rootText: string,
  topology: Topology,
): CompileReport {
  if (text === rootText) return report;
  const own = checkPolicy(rootText, topology).filter(({ severity }) => severity !== 'error');
  // Tenants' statements overlap their parents' by design, which is all that these would say.
  const ofComposing = new Set(checkPolicy(text, topology).map(({ message }) => message));
  const placed = ({ severity, message, line = 0 }: Diagnostic): Diagnostic => {
    const statement = statements[line - 1];
    return {
      severity,
      message,
      ...(statement?.owner === null && { line: statement.line, column: 1 }),
    };
  };
  const found = report.diagnostics
    .filter(({ severity, message }) => severity === 'error' || !ofComposing.has(message))
    .map(placed);
  return {
    ...report,
    statements: report.statements.map((statement, index) => {
      const { owner, line, endLine } = statements[index];
      return {
        ...statement,
        ...(owner === null ? { line, endLine } : { owner, line: 0, endLine: 0 }),
      };
    }),
    diagnostics: [...found, ...own],
  };
}

import { describeFinding, type Finding } from '@/lib/check/findings';
import type { Reporter } from '@/lib/policy/reporter';
import type { Span } from '@/lib/policy/syntax';
import type { CheckReport, CompileReport } from './report';

/** Above either, a compilation leaves the check to `--check` and to the deployment. */
const MOST_CHECKED = { classes: 3000, rules: 20_000 };

const WHOLE = { from: 0, to: 0 };

export function isCheckedByDefault({ classes, rules }: CompileReport['counts']): boolean {
  return classes <= MOST_CHECKED.classes && rules <= MOST_CHECKED.rules;
}

/** Each finding is an error at its statement. A check that nobody asked for may give up. */
export function reportFindings(
  findings: Finding[],
  isRequired: boolean,
  statements: readonly { name: string; span: Span }[],
  reporter: Reporter,
): CheckReport {
  if (!isRequired && findings[0]?.kind === 'too-intricate') {
    reporter.warning(WHOLE, `this policy cannot be deployed: ${findings[0].cause}`);
    return { status: 'skipped', findings };
  }
  for (const finding of findings) {
    const span = statements.find(({ name }) => name === finding.statement)?.span;
    reporter.error(span ?? WHOLE, `the configs fail the check: ${describeFinding(finding)}`);
  }
  return { status: findings.length > 0 ? 'failed' : 'passed', findings };
}

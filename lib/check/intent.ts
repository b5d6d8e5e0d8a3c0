import type { GuaranteedPath, Plan, PlannedStatement } from '@/lib/compiler/plan';

export interface IntendedStatement extends Omit<PlannedStatement, 'paths'> {
  paths: Pick<GuaranteedPath, 'src' | 'dst' | 'minBps'>[];
}

/** What the policy says. A Plan is one, but its routes are left out: the checker cannot lean on them. */
export interface Intent extends Pick<Plan, 'packets' | 'constraints'> {
  statements: IntendedStatement[];
}

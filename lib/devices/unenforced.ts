import { listOf } from '@/lib/common/words';
import { routesOf } from '@/lib/compiler/routes';
import type { Plan, PlannedStatement } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import { payloadDependence } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';

/** A statement that asks for something which no back end does. */
export interface Unenforced {
  statement: number;
  message: string;
}

function functionsApplied(plan: Plan, statement: PlannedStatement, routers: Routers): string[] {
  const applied = new Set<string>();
  if (
    statement.blocks.every(
      ({ constraint }) => plan.constraints[constraint].automaton.functions.length === 0,
    )
  )
    return [];
  for (const { constraint, steps } of routesOf(statement, routers)) {
    for (const step of steps)
      if (step < 0) applied.add(plan.constraints[constraint].automaton.functions[-1 - step]);
  }
  return [...applied];
}

/** Switches would pass such traffic on as if all had been done, so each of these blocks deployment. */
export function unenforcedParts(plan: Plan, routers: Routers): Unenforced[] {
  const namesFunctions = plan.constraints.some(({ automaton }) => automaton.functions.length > 0);
  if (!namesFunctions && plan.packets.payloads.length === 0) return [];
  const testsPayload = payloadDependence(plan.packets);
  return plan.statements.flatMap((planned, statement) => {
    const name = printName(planned.name);
    const functions = functionsApplied(plan, planned, routers).map(printName);
    const messages: string[] = [];
    if (functions.length > 0)
      messages.push(
        `${name} applies ${listOf(functions)}, which ${functions.length > 1 ? 'have' : 'has'} no implementation`,
      );
    if (planned.blocks.some(({ packets }) => testsPayload[packets]))
      messages.push(`${name} depends on a payload test, which no switch can match`);
    return messages.map((message) => ({ statement, message }));
  });
}

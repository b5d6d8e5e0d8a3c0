import type { Fault, Findings } from '../findings';
import type { Intent } from '../intent';
import { countsOf, gotPastFirstBridge, metersOf, type Journey } from '../network/journey';
import type { Walker } from '../network/walker';
import type { Device } from '../network/wiring';
import type { Frames } from '../symbolic/frames';
import type { Host } from './hosts';
import type { RateJudge } from './rates';

/** What the judges share. */
export interface Context {
  intent: Intent;
  frames: Frames;
  walker: Walker;
  hosts: Host[];
  rates: RateJudge;
  findings: Findings;
}

/** The fault of a journey that no frame may take, whatever the policy. */
export function breakdown({ ending }: Journey): Fault | undefined {
  return 'cause' in ending
    ? { kind: ending.kind, cause: `a packet goes wrong: ${ending.cause}` }
    : undefined;
}

/** Where and how frames were dropped. */
export function describeDrop({ at, ending }: Journey): string {
  if (ending.kind !== 'dropped') return `it ends at ${at.node.name}`;
  const place = `table ${ending.table} of ${at.node.name}`;
  return ending.byRule ? `a rule in ${place} sends it nowhere` : `no rule in ${place} matches it`;
}

/** Frames that should be dropped must end at the first bridge, and use up nobody's cap. */
export function leak(sender: Device, journey: Journey, what: string): Fault | undefined {
  const { ending, at } = journey;
  if (ending.kind === 'delivered')
    return { kind: 'let-through', cause: `${what} is delivered to ${at.node.name}` };
  if (gotPastFirstBridge(sender, journey))
    return { kind: 'let-through', cause: `${what} gets past the first bridge` };
  return metersOf(journey).length > 0 ? { kind: 'cap', cause: `${what} is metered` } : undefined;
}

/** For frames that are no statement's. */
export function miscount(journey: Journey, what: string): Fault | undefined {
  const [counter] = countsOf(journey);
  return counter && { kind: 'counter', statement: counter.statement, cause: `${what} is counted` };
}

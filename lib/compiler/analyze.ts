import { parsePolicy } from '@/lib/policy/parse';
import type { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy } from '@/lib/policy/resolve';
import type { Span } from '@/lib/policy/syntax';
import type { Topology } from '@/lib/topology/model';
import { classify, type Classification, type ClassifiedStatement } from './classify';
import { Localizer, type Allocation } from './localize';
import { gatherFormula } from './localize/formula';
import { askedRates } from './localize/local-rates';
import type { CompilerMemory } from './memory';
import { Network } from './network';
import type { CompileProgress } from './options';
import { checkReachability } from './reachability';
import { Routers } from './router';

/** All that can be known of a policy without fitting its guarantees into the network. */
export interface Analysis {
  policy: ResolvedPolicy;
  classification: Classification;
  localizer: Localizer;
  allocation: Allocation;
  /** Absent without a topology. */
  routers?: Routers;
}

/** Why guarantees cannot be met, and whose they are. */
export interface Misfit {
  statements: Set<number>;
  span: Span;
  message: string;
}

function whyNoGuarantee(
  { title, drops, active }: ClassifiedStatement,
  minBps: number,
  maxBps: number,
): string | undefined {
  if (minBps > maxBps) return `the guarantee of ${title} exceeds its cap`;
  if (minBps > 0 && drops) return `${title} drops its packets, so it cannot have a guarantee`;
  return minBps > 0 && !active
    ? `${title} has a guarantee, but covers no pair of hosts to give it to`
    : undefined;
}

/**
 * The next allocation whose guarantees all go to statements that can use them. When there is none,
 * the reason is reported: `earlier`, if an allocation has failed before.
 */
export function nextAllocation(
  localizer: Localizer,
  { statements }: Classification,
  reporter: Reporter,
  earlier?: Misfit,
): Allocation | undefined {
  let misfits = earlier && [earlier];
  for (let allocation; (allocation = localizer.next());) {
    const { rates } = allocation;
    const found: Misfit[] = [];
    statements.forEach((statement, index) => {
      const { minBps, maxBps } = askedRates(statement, rates.get(index));
      const message = whyNoGuarantee(statement, minBps, maxBps);
      if (message) found.push({ statements: new Set([index]), span: statement.span, message });
    });
    if (found.length === 0) return allocation;
    misfits ??= found;
    localizer.reject(allocation, found[0].statements);
  }
  for (const { span, message } of misfits ?? []) reporter.error(span, message);
  return undefined;
}

/** Reads and checks the reporter's text. A refusal's reasons are in the reporter. */
export function analyze(
  reporter: Reporter,
  topology: Topology | undefined,
  onStage?: (stage: CompileProgress['stage']) => void,
  memory?: CompilerMemory,
): Analysis | 'invalid' | 'infeasible' {
  onStage?.('parse');
  const syntax = parsePolicy(reporter, memory?.syntax);
  onStage?.('classify');
  const policy = new ResolvedPolicy(syntax, topology, reporter, memory?.packetsFor.bind(memory));
  const classification = classify(policy, memory?.classes);
  const localizer = new Localizer(gatherFormula(policy), reporter);
  if (!classification || reporter.failed) return 'invalid';
  const allocation = nextAllocation(localizer, classification, reporter);
  if (!topology) return allocation ? { policy, classification, localizer, allocation } : 'invalid';

  onStage?.('trees');
  const { all } = classification.constraints;
  const routers = memory?.routersFor(all) ?? new Routers(new Network(topology), all);
  const reach = checkReachability(classification, routers, reporter);
  if (!allocation || reach === 'too large') return 'invalid';
  return reach === 'connected'
    ? { policy, classification, localizer, allocation, routers }
    : 'infeasible';
}

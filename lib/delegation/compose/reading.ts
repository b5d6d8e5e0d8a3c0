import { nextAllocation } from '@/lib/compiler/analyze';
import { classify, type ClassifiedStatement, type ClassMemory } from '@/lib/compiler/classify';
import type { Constraints } from '@/lib/compiler/classify/constraints';
import type { FirstMatch } from '@/lib/compiler/classify/first-match';
import { Localizer, type Allocation } from '@/lib/compiler/localize';
import { gatherFormula } from '@/lib/compiler/localize/formula';
import type { Network } from '@/lib/compiler/network';
import { checkReachability } from '@/lib/compiler/reachability';
import { Routers } from '@/lib/compiler/router';
import { PacketSpace } from '@/lib/packets/packet-space';
import { parsePolicy } from '@/lib/policy/parse';
import type { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy } from '@/lib/policy/resolve';
import type { Topology } from '@/lib/topology/model';

/** A policy with the first branches of its formula that can hold. */
export interface Reading {
  policy: ResolvedPolicy;
  topology: Topology;
  order: FirstMatch;
  statements: ClassifiedStatement[];
  constraints: Constraints;
  allocation: Allocation;
}

/** Undefined if the text has errors. Its packet space can also test for `moreTexts` in payloads. */
export function readPolicy(
  reporter: Reporter,
  topology: Topology,
  moreTexts: string[],
): Reading | undefined {
  const policy = new ResolvedPolicy(parsePolicy(reporter), topology, reporter, (texts) => ({
    space: new PacketSpace([...new Set([...texts, ...moreTexts])]),
  }));
  const memory: ClassMemory = {};
  const classification = classify(policy, memory);
  const localizer = new Localizer(gatherFormula(policy), reporter);
  if (!classification || reporter.failed) return undefined;
  const allocation = nextAllocation(localizer, classification, reporter);
  return allocation && { policy, topology, order: memory.order!, allocation, ...classification };
}

/** The rest of what `checkPolicy` asks. A pair with no path is told to the reading's reporter. */
export function hasPaths(reading: Reading, network: Network): boolean {
  const routers = new Routers(network, reading.constraints.all);
  return checkReachability(reading, routers, reading.policy.reporter) === 'connected';
}

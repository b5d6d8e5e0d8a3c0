import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import { ALL } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import { parseLonePredicate } from '@/lib/policy/parse/lone-predicate';
import { didYouMean, nearest, Reporter } from '@/lib/policy/reporter';
import { packetsOf } from '@/lib/policy/resolve/packets';
import { forEachAtom, type Predicate } from '@/lib/policy/syntax';
import type { Topology } from '@/lib/topology/model';
import type { Grant } from '../types';
import { countSpelledPairs, MAX_SPELLED_PAIRS } from './flatten';
import type { Reading } from './reading';
import { allOf, between, isHost } from './rewrite';

/** A grant as it reads on a topology. */
export interface ReadGrant {
  predicate: Predicate;
  /** The nodes that it names, if any are not hosts. Paths must then keep off all others but hosts. */
  allowed?: Set<string>;
  share: number;
}

/** Why a delegation has no projection. */
export interface Refusal {
  diagnostics: Diagnostic[];
}

export const refusal = (message: string): Refusal => ({
  diagnostics: [{ severity: 'error', message }],
});

export function readGrant(grant: Grant, topology: Topology): ReadGrant | Refusal {
  const { share } = grant;
  if (!(share >= 0 && share <= 1)) return refusal('a share is from 0 to 100 %');
  const reporter = new Reporter(grant.predicate);
  const predicate = parseLonePredicate(reporter);
  if (!predicate || hasErrors(reporter.diagnostics)) return { diagnostics: reporter.diagnostics };

  const indexes = new Map(topology.nodes.map(({ name }, index) => [name, index]));
  const names = new Set(grant.locations);
  const unknown = grant.locations.find((name) => !indexes.has(name));
  if (unknown !== undefined) {
    const guess = nearest(unknown, indexes.keys());
    return refusal(
      `there is no node called ${printName(unknown)}${didYouMean(guess && printName(guess))}`,
    );
  }
  const hosts = [...names]
    .map((name) => indexes.get(name)!)
    .filter((node) => isHost(topology.nodes[node]));
  return {
    predicate:
      hosts.length > 0 ? allOf([between(topology, hosts, hosts, 'eth'), predicate]) : predicate,
    allowed: names.size > hosts.length ? names : undefined,
    share,
  };
}

export function textsIn(grant: ReadGrant | Refusal): string[] {
  const texts: string[] = [];
  if ('predicate' in grant)
    forEachAtom(grant.predicate, (atom) => atom.kind === 'payload' && texts.push(atom.text));
  return texts;
}

/** The parent's packets that a grant names. */
export function packetsIn(reading: Reading, { predicate }: ReadGrant): PacketSet {
  const { space, addressing } = reading.policy;
  return space.intersect(packetsOf(predicate, space, addressing), addressing.universe);
}

/** Refuses to spell out more of a policy's loops than one tenant may have. */
export function checkSpelledPairs(reading: Reading, packets: PacketSet = ALL): Refusal | undefined {
  if (countSpelledPairs(reading, packets) <= MAX_SPELLED_PAIRS) return undefined;
  return refusal(
    `a tenant can have at most ${formatCount(MAX_SPELLED_PAIRS)} pairs with rates or paths of their own\nlet the pairs share a rate with forall, or delegate fewer`,
  );
}

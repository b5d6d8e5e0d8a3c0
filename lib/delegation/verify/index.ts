import type { Diagnostic } from '@/lib/common/diagnostic';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import type { Verdict } from '../types';
import { Overlaps, verifyPackets } from './overlaps';
import { PathVerifier } from './paths';
import { RateVerifier } from './rates';
import { readSides, type Sides } from './sides';

const WHOLE = { from: 0, to: 0 };

function warnOfUnknownSets({ child: { policy } }: Sides): void {
  const { scope, reporter } = policy;
  const set = scope.unknowns.find((_, location) => scope.predefinedKind(location));
  if (!set) return;
  reporter.warning(
    WHOLE,
    `with no topology, ${set.text} is taken to hold no location that is named on its own`,
  );
}

function compare(reporters: Record<keyof Sides, Reporter>, topology: Topology | undefined): void {
  const hasFailed = (): boolean => reporters.parent.failed || reporters.child.failed;
  const sides = readSides(reporters, topology);
  if (!sides) return;
  const overlaps = new Overlaps(sides);
  const paths = new PathVerifier(sides, overlaps);
  if (hasFailed()) return;
  const rates = RateVerifier.of(sides, overlaps);
  if (!rates) return;
  warnOfUnknownSets(sides);

  verifyPackets(sides, overlaps);
  paths.verify();
  rates.verify();
}

/**
 * Is the child a refinement of the parent? On a topology, only its packets and its paths count.
 * Without one, names are taken on trust. `parentDiagnostics` are the errors in the parent's own text.
 */
export function verifyRefinement(
  parentText: string,
  childText: string,
  topology?: Topology,
): Verdict & { parentDiagnostics: Diagnostic[] } {
  const [parent, child] = [new Reporter(parentText), new Reporter(childText)];
  child.withinLimits(WHOLE, () => compare({ parent, child }, topology));
  return {
    valid: !parent.failed && !child.failed,
    diagnostics: child.diagnostics,
    parentDiagnostics: parent.diagnostics.filter(({ severity }) => severity === 'error'),
  };
}

import type { CompileReport } from '@/lib/pipeline/report';
import type { SetAside } from '@/lib/store/compositions';
import type { StoredDelegation } from '@/lib/store/delegations';
import { CompileCrash } from '../runner';
import type { ThreadResult } from '../thread';

/** When they are spent, whatever has not been let in stays aside. */
const MAX_COMPILES = 32;

export interface Fitted extends ThreadResult {
  setAside: SetAside[];
}

export function isDeployable({ status, unenforced, check }: CompileReport): boolean {
  const hasPlan = status === 'optimal' || status === 'feasible';
  return hasPlan && unenforced.length === 0 && check.findings.length === 0;
}

/** Grants oldest first, and refinements in the order that they changed: the newcomer gives way. */
export function partsOf(delegations: StoredDelegation[]): SetAside[] {
  const refined = delegations.filter(({ refinement }) => refinement !== null);
  const parts = (all: StoredDelegation[], part: SetAside['part']) =>
    all.map(({ id, changedIn }) => ({ id, part, changedIn }));
  return [
    ...parts(delegations, 'grant'),
    ...parts(
      refined.toSorted((a, b) => a.changedIn - b.changedIn),
      'refinement',
    ),
  ];
}

/**
 * Compiles with as many of the `optional` parts as can be deployed. If the result without any of them
 * cannot be deployed either, the fault is not theirs, and that result is given.
 */
export async function compileWhatFits(
  optional: SetAside[],
  compile: (setAside: SetAside[]) => Promise<ThreadResult>,
): Promise<Fitted> {
  if (optional.length === 0) return { ...(await compile([])), setAside: [] };
  let compiles = 0;
  const attempt = async (setAside: SetAside[]): Promise<Fitted | undefined> => {
    compiles++;
    try {
      return { ...(await compile(setAside)), setAside };
    } catch (error) {
      if (error instanceof CompileCrash) return undefined;
      throw error;
    }
  };

  const whole = await attempt([]);
  if (whole && isDeployable(whole.report)) return whole;
  compiles++;
  let best: Fitted = { ...(await compile(optional)), setAside: optional };
  if (!isDeployable(best.report)) return whole?.packed ? whole : best;

  const admitTogether = async (parts: SetAside[]): Promise<boolean> => {
    const rest = best.setAside.filter((part) => !parts.includes(part));
    if (rest.length === 0 || compiles >= MAX_COMPILES) return false;
    const result = await attempt(rest);
    if (!result || !isDeployable(result.report)) return false;
    best = result;
    return true;
  };
  const admit = async (parts: SetAside[]): Promise<void> => {
    if (parts.length === 0 || (await admitTogether(parts)) || parts.length === 1) return;
    await admit(parts.slice(0, parts.length >> 1));
    await admit(parts.slice(parts.length >> 1));
  };
  const stillAside = (part: SetAside['part']) => best.setAside.filter((one) => one.part === part);

  await admit(stillAside('grant'));
  await admit(stillAside('refinement'));
  // Refinements may ask for less than their projections, so there may be room now.
  await admit(stillAside('grant'));
  return best;
}

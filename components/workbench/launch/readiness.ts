import type { Network, Traffic } from '@/lib/api/types';
import type { NewFlow } from '@/components/client/api';

/** Anyone can put `launch` in a link, so it must never deploy a draft, or disturb a lab or real devices. */
export function mayLaunch({ policy, topology, deployment, live }: Network): boolean {
  const isAsItWasMade = policy.revision === 1 && topology.revision === 1;
  return isAsItWasMade && [deployment, live].every((one) => !one || one.target === 'simulator');
}

const keyOf = ({ src, dst, protocol, port, rateBps, payload }: NewFlow): string =>
  JSON.stringify([src, dst, protocol, port, rateBps, payload]);

/** Those of `wanted` that are neither running nor about to. */
export function missingFlows(wanted: NewFlow[], traffic: Traffic[]): NewFlow[] {
  const present = new Set(traffic.filter(({ state }) => state !== 'failed').map(keyOf));
  return wanted.filter((flow) => !present.has(keyOf(flow)));
}

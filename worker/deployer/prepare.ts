import type { DeviceProgress } from '@/lib/api/deployments';
import { listOf } from '@/lib/common/words';
import { downNodesOf } from '@/lib/deploy/failures';
import type { PackedReplan } from '@/lib/store/rollouts';
import type { PackedVersion } from '@/lib/store/versions';
import type { Update } from '@/lib/update/stages';
import type { Context } from './context';
import type { Kept, Replanner } from './replanner';
import { progressAtStart } from './run-update';
import type { Live, Site } from './site';

export interface Prepared {
  version: PackedVersion;
  replan?: PackedReplan;
  update: Update;
  devices: DeviceProgress[];
}

export function keptOf({ deployment, version }: Live): Kept {
  const compilationId = deployment.replan?.compilationId ?? deployment.compilationId;
  return { ...version, compilationId };
}

/** A lab or simulator that has just been made has no packets to spare, so one step is enough. */
function inOneStep(update: Update): Update {
  const nodes = update.nodes.map(({ states: { old, new: fresh }, ...rest }) => {
    return { ...rest, states: { old, prepared: old, switched: fresh, new: fresh } };
  });
  return { ...update, nodes, needsDrain: false };
}

/** New rules could take up the tags that such a node uses, and carry its packets past a waypoint. */
function requireNoneAstray({ nodes }: Update, astray: string[]): void {
  if (astray.length === 0 || !nodes.some(({ changes }) => changes.rules?.added)) return;
  throw new Error(
    `${listOf(astray)} may still use a version that was undone, so no path can change\n` +
      'bring the agent back, take the links of the node down, or withdraw',
  );
}

/**
 * Plans a deployment around the links that are down, and has it checked. It changes no device.
 * `before` is the site whose devices these are, which is another if their topology has changed.
 */
export async function prepare(
  { gate, signal }: Context,
  replanner: Replanner,
  { deployment, version: compiled }: Live,
  site: Site,
  before: Site | undefined,
): Promise<Prepared> {
  const downLinks = await site.links.read();
  const isAutomatic = deployment.reason === 'failure' || deployment.reason === 'recovery';
  const kept =
    isAutomatic && before?.live
      ? keptOf(before.live)
      : { ...compiled, compilationId: deployment.compilationId };
  const replan =
    isAutomatic || downLinks.length > 0
      ? await replanner.replan(deployment, kept, downLinks)
      : undefined;
  // A failure changes no rate, so it touches no more devices than it must.
  const tuning = isAutomatic ? before?.live?.version.tuning : undefined;
  const next = { ...compiled, ...replan?.output, tuning };
  const checked = await gate.check({ running: before?.live?.version, next }, signal);

  const down = downNodesOf(site.topology, downLinks);
  const names = new Set(site.topology.nodes.map(({ name }) => name));
  for (const node of before?.links.downNodes ?? []) if (!names.has(node)) down.add(node);
  requireNoneAstray(
    checked.update,
    site.behind.astray().filter((node) => !down.has(node)),
  );
  const update = before || site.target.kind === 'live' ? checked.update : inOneStep(checked.update);
  const { configs, ledger } = checked;
  const version = { ...next, configs, ledger, tuning: checked.tuning };
  return { version, replan, update, devices: progressAtStart(update, down) };
}

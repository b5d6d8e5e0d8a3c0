import { PLACES, type Deployment, type DeviceProgress } from '@/lib/api/deployments';
import type { Preview } from '@/lib/api/planning';
import type { Compilation } from '@/lib/api/types';
import { plural } from '@/components/ui/format';
import { hasPlan } from '../../compile/use-compiler';
import { describeProgress, isUnderWay } from '../words';

export interface Step {
  name: string;
  /** `next` waits for the user, and `later` for the steps before it. */
  state: 'done' | 'busy' | 'next' | 'later' | 'skipped' | 'failed';
  detail: string;
}

/** What is known of one revision on its way to the devices. */
export interface Journey {
  compilation?: Compilation;
  isCompiling?: boolean;
  preview?: Pick<Preview, 'devices'> | 'loading' | 'failed';
  /** Its own, once one is asked for. */
  deployment?: Deployment & { devices?: DeviceProgress[] };
}

type Standing = [Step['state'], detail: string];

const REFUSALS: Record<string, string> = {
  invalid: 'The policy has errors',
  infeasible: 'No plan can meet the policy',
};

function compiled({ compilation, isCompiling, deployment }: Journey): Standing {
  if (deployment) return ['done', `Revision ${deployment.policyRevision}`];
  if (isCompiling) return ['busy', 'Compiling'];
  if (!compilation?.report) return ['next', 'Not compiled yet'];
  const { status, check, unenforced } = compilation.report;
  if (unenforced.length > 0) return ['failed', 'Part of it cannot be enforced'];
  // A plan that fails the check is thrown away, but that is the next step's news.
  if (check.status === 'failed' || hasPlan(compilation))
    return ['done', `Revision ${compilation.policyRevision}`];
  return ['failed', REFUSALS[status] ?? 'No plan was found'];
}

/** The deployer lets nothing through unchecked, so one that reached a device has passed. */
function wasChecked({ step, state, devices = [] }: NonNullable<Journey['deployment']>): boolean {
  return step !== null || state === 'live' || devices.length > 0;
}

function checked({ compilation, deployment }: Journey): Standing {
  const status = compilation?.report?.check.status;
  if (status === 'passed' || (deployment && wasChecked(deployment)))
    return ['done', 'The configs match the policy'];
  if (status === 'failed') return ['failed', 'The configs break the policy'];
  if (deployment && isUnderWay(deployment)) return ['busy', 'Checking the configs'];
  return ['later', 'Before any device is touched'];
}

function previewed({ preview, deployment }: Journey): Standing {
  if (typeof preview === 'object') {
    const count = preview.devices.length;
    return ['done', count > 0 ? `${plural(count, 'device')} to update` : 'Nothing to send'];
  }
  if (deployment?.state === 'live') return ['done', 'No changes are waiting'];
  if (deployment) return ['skipped', 'No preview is open'];
  if (preview === 'loading') return ['busy', 'Finding the changes'];
  if (preview === 'failed') return ['failed', 'The preview failed'];
  return ['next', 'See what would change'];
}

function rolledOut({ preview, deployment }: Journey): Standing {
  if (!deployment) return [typeof preview === 'object' ? 'next' : 'later', 'Not started'];
  const detail = describeProgress(deployment);
  if (isUnderWay(deployment)) return ['busy', detail];
  if (deployment.state === 'failed') return ['failed', detail];
  return [deployment.endedAt ? 'done' : 'skipped', detail];
}

function running({ deployment }: Journey, live: Deployment | null): Standing {
  if (!live) return ['later', 'Nothing is running'];
  const what = `${live.policyRevision} on ${PLACES[live.target]}`;
  return deployment?.id === live.id
    ? ['done', `Revision ${what}`]
    : ['later', `Still revision ${what}`];
}

/** No step gets ahead of a compilation or a check that has not succeeded. */
export function stepsOf(journey: Journey, live: Deployment | null): Step[] {
  const compiling = compiled(journey);
  const checking = checked(compiling[0] === 'done' ? journey : {});
  const isSound = compiling[0] === 'done' && checking[0] !== 'failed';
  const rolling = rolledOut(isSound ? journey : {});
  const standings: [string, Standing][] = [
    ['Compiled', compiling],
    ['Checked', checking],
    ['Previewed', isSound ? previewed(journey) : ['later', 'Needs a plan']],
    [rolling[0] === 'done' ? 'Rolled out' : 'Rolling out', rolling],
    ['Running', running(journey, live)],
  ];
  return standings.map(([name, [state, detail]]) => ({ name, state, detail }));
}

import { join } from 'node:path';
import { describeFinding } from '@/lib/check/findings';
import type { Intent } from '@/lib/check/intent';
import { drain } from '@/lib/deploy/drain';
import { rollOut, type NodeFault } from '@/lib/deploy/rollout';
import type { DeviceConfigs } from '@/lib/devices/config';
import { checkVersion } from '@/lib/update/check';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate, type Update } from '@/lib/update/stages';
import { EMPTY_STATE, nodeStates, NOTHING, type Version } from '@/lib/update/version';
import { eachFew } from './each-few';
import { LabError } from './error';
import { checkLabCanHold, type Lab } from './lab';
import { readStateFile, writeStateFile } from './state-file';

/** The version that runs, which the next deployment starts from. */
const VERSION_FILE = 'version.json';

const NOT_DEPLOYED = 'Nothing was deployed, and the lab is as it was.';

const describeFaults = (faults: NodeFault[]): string[] =>
  faults.map(({ node, message }) => `${JSON.stringify(node)}: ${message}`);

/** Takes a lab with no server to these configs, by the stages that the deployer takes. */
export async function deployToLab(lab: Lab, plan: Intent, configs: DeviceConfigs): Promise<Update> {
  const file = join(lab.sandbox.directory, VERSION_FILE);
  const running = readStateFile<Version>(file) ?? NOTHING;
  const next = renumber(running, { topology: lab.topology, configs });
  nodeStates(next.configs).forEach(checkLabCanHold);
  const findings = checkVersion(plan, next).map(describeFinding);
  if (findings.length > 0) {
    throw new LabError([`${NOT_DEPLOYED} The configs fail the check:`, ...findings].join('\n'));
  }

  // A deployment that was cut short, or a hand, may have left something else.
  const held = nodeStates(running.configs);
  await eachFew(lab.topology.nodes, ({ name }) => lab.setNode(name, held.get(name) ?? EMPTY_STATE));

  const update = stageUpdate(running, next);
  await updateLab(lab, update, () => writeStateFile(file, next));
  return update;
}

/** `onSwitched` is called once the new version is in force, and there is no way back. */
export async function updateLab(lab: Lab, update: Update, onSwitched: () => void): Promise<void> {
  const reasons: NodeFault[] = [];
  const { ended, behind } = await rollOut(update, {
    setNode: (node, state) => lab.setNode(node, state),
    drain: async (to) => void (await drain(lab, update, to)),
    async record(step, faults) {
      reasons.push(...faults);
      if (step === 'cleaning') onSwitched();
    },
    report() {},
    waitFor: async () => false,
  });
  if (ended === 'new' && behind.length === 0) return;
  const outcome =
    ended === 'new'
      ? 'The policy is in force, but some of the last one is left. Deploy again to remove it.'
      : 'The deployment failed, and was undone.';
  throw new LabError([outcome, ...describeFaults([...reasons, ...behind])].join('\n'));
}

// The entry point of the thread that renumbers, checks and stages what is to be deployed.
import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '@/lib/check/findings';
import type { Plan } from '@/lib/compiler/plan';
import { pack, type Packed, unpack } from '@/lib/store/documents';
import type { PackedVersion, Tuning } from '@/lib/store/versions';
import { checkVersion } from '@/lib/update/check';
import { renumber } from '@/lib/update/renumber';
import { differsOnlyInRates, retune } from '@/lib/update/retune';
import { stageUpdate, type Update } from '@/lib/update/stages';
import type { Version } from '@/lib/update/version';
import { openVersion, tune } from './open-version';

export interface StageTask {
  running: PackedVersion | undefined;
  next: PackedVersion;
}

export interface Passed {
  configs: Packed;
  ledger: Packed;
  /** That of the task, if it fits on the new paths. */
  tuning?: Tuning;
  update: Update;
}

type Refused = { findings: Finding[] };
export type Checked = Passed | Refused;

interface Proved extends Pick<Passed, 'configs' | 'ledger'> {
  version: Version;
}

/** A plan that differs only in rates needs no new rules, so the proof of the running ones stands. */
function retuned({ running, next }: StageTask, held: Version, plan: Plan): Proved | undefined {
  if (!running?.ledger || !isDeepStrictEqual(running.topology, next.topology)) return undefined;
  if (!differsOnlyInRates(unpack(running.plan), plan)) return undefined;
  const { ledger } = running;
  const { version, faults } = retune(held, unpack(ledger), plan.statements);
  return faults.length > 0 ? undefined : { configs: pack(version.configs), ledger, version };
}

/** What is checked and staged is read from the bytes to be stored. */
function checkedWhole({ next }: StageTask, running: Version, plan: Plan): Proved | Refused {
  const open = (configs: Packed): Version => ({
    topology: next.topology,
    configs: unpack(configs),
  });
  const configs = pack(renumber(running, open(next.configs)).configs);
  const version = open(configs);
  let ledger: Packed | undefined;
  const findings = checkVersion(plan, version, (proved) => (ledger = pack(proved)));
  return ledger ? { configs, ledger, version } : { findings };
}

/** For configs as they were compiled. */
export function check(task: StageTask): Checked {
  const [running, plan] = [openVersion(task.running), unpack<Plan>(task.next.plan)];
  const proved = retuned(task, running, plan) ?? checkedWhole(task, running, plan);
  if ('findings' in proved) return proved;
  const { configs, ledger, version } = proved;
  const { tuning } = task.next;
  const tuned = tuning && tune(version, unpack(ledger), plan, unpack(tuning.rates));
  return tuned?.faults.length === 0
    ? { configs, ledger, tuning, update: stageUpdate(running, tuned.version) }
    : { configs, ledger, update: stageUpdate(running, version) };
}

/** For configs that `check` gave. */
export default function stage({ running, next }: StageTask): Update {
  return stageUpdate(openVersion(running), openVersion(next));
}

// The entry point of the thread that renumbers, checks and stages what is to be deployed.
import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '@/lib/check/findings';
import type { Plan } from '@/lib/compiler/plan';
import { pack, type Packed, unpack } from '@/lib/store/documents';
import type { PackedVersion } from '@/lib/store/versions';
import { checkVersion } from '@/lib/update/check';
import { renumber } from '@/lib/update/renumber';
import { differsOnlyInRates, retune } from '@/lib/update/retune';
import { stageUpdate, type Update } from '@/lib/update/stages';
import { NOTHING, type Version } from '@/lib/update/version';

export interface StageTask {
  running: PackedVersion | undefined;
  next: PackedVersion;
}

export interface Passed {
  configs: Packed;
  ledger: Packed;
  update: Update;
}

export type Checked = Passed | { findings: Finding[] };

const open = (version: PackedVersion | undefined): Version =>
  version ? { topology: version.topology, configs: unpack(version.configs) } : NOTHING;

/** A plan that differs only in rates needs no new rules, so the proof of the running ones stands. */
function retuned({ running, next }: StageTask, version: Version, plan: Plan): Passed | undefined {
  if (!running?.ledger || !isDeepStrictEqual(running.topology, next.topology)) return undefined;
  if (!differsOnlyInRates(unpack(running.plan), plan)) return undefined;
  const { ledger } = running;
  const { version: fresh, faults } = retune(version, unpack(ledger), plan.statements);
  if (faults.length > 0) return undefined;
  return { configs: pack(fresh.configs), ledger, update: stageUpdate(version, fresh) };
}

/** What is checked and staged is read from the bytes to be stored. */
function checkedWhole(task: StageTask, running: Version, plan: Plan): Checked {
  const configs = pack(renumber(running, open(task.next)).configs);
  const next = open({ ...task.next, configs });
  let ledger: Packed | undefined;
  const findings = checkVersion(plan, next, (proved) => (ledger = pack(proved)));
  return ledger ? { configs, ledger, update: stageUpdate(running, next) } : { findings };
}

/** For configs as they were compiled. */
export function check(task: StageTask): Checked {
  const [running, plan] = [open(task.running), unpack<Plan>(task.next.plan)];
  return retuned(task, running, plan) ?? checkedWhole(task, running, plan);
}

/** For configs that `check` gave. */
export default function stage({ running, next }: StageTask): Update {
  return stageUpdate(open(running), open(next));
}

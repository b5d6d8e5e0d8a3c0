// The entry point of the thread that renumbers, checks and stages what is to be deployed.
import type { Finding } from '@/lib/check/findings';
import { pack, type Packed, unpack } from '@/lib/store/documents';
import type { PackedVersion } from '@/lib/store/versions';
import { checkVersion } from '@/lib/update/check';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate, type Update } from '@/lib/update/stages';
import { NOTHING, type Version } from '@/lib/update/version';

export interface StageTask {
  running: PackedVersion | undefined;
  next: PackedVersion;
}

export type Checked = { configs: Packed; update: Update } | { findings: Finding[] };

const open = (version: PackedVersion | undefined): Version =>
  version ? { topology: version.topology, configs: unpack(version.configs) } : NOTHING;

/** For configs as they were compiled. What is checked and staged is read from the bytes to be stored. */
export function check(task: StageTask): Checked {
  const running = open(task.running);
  const configs = pack(renumber(running, open(task.next)).configs);
  const next = open({ ...task.next, configs });
  const findings = checkVersion(unpack(task.next.plan), next);
  return findings.length > 0 ? { findings } : { configs, update: stageUpdate(running, next) };
}

/** For configs that `check` gave. */
export default function stage({ running, next }: StageTask): Update {
  return stageUpdate(open(running), open(next));
}

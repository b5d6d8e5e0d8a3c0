// The entry points of a thread that judges tenants' changes, short of compiling them.
import { ratesUnder } from '@/lib/delegation/negotiate/rates';
import type { Composition } from '@/lib/delegation/types';
import { unpack } from '@/lib/store/documents';
import type { PackedVersion } from '@/lib/store/versions';
import { retune } from '@/lib/update/retune';
import type { Version } from '@/lib/update/version';

export { composeTree } from './compose-tree';

export interface RatesTask extends Pick<Composition, 'statements'> {
  /** Of a composition with the same outline. */
  running: PackedVersion;
}

/** Whether the devices can hold these rates on the paths that they have. */
export function ratesFit(task: RatesTask): boolean {
  const { topology, configs, plan, ledger } = task.running;
  if (!ledger) return false;
  const version = { topology, configs: unpack<Version['configs']>(configs) };
  return retune(version, unpack(ledger), ratesUnder(task, unpack(plan))).faults.length === 0;
}

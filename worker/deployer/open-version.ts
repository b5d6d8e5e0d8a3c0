import type { Ledger } from '@/lib/check/ledger';
import type { Plan } from '@/lib/compiler/plan';
import { overlay } from '@/lib/delegation/negotiate/rates';
import { unpack } from '@/lib/store/documents';
import type { PackedVersion } from '@/lib/store/versions';
import { retune, type StatementRates } from '@/lib/update/retune';
import { NOTHING, type Version } from '@/lib/update/version';

/** Gives the checked configs of a plan the rates that the negotiators have set. */
export function tune(
  version: Version,
  ledger: Ledger,
  { statements }: Plan,
  rates: StatementRates[],
): ReturnType<typeof retune> {
  const wanted = new Map(rates.map((one) => [one.name, one]));
  const tuned = statements.filter(({ name }) => wanted.has(name));
  return retune(
    version,
    ledger,
    tuned.map((one) => overlay(one, wanted.get(one.name)!)),
  );
}

/** What the devices should hold. */
export function openVersion(packed: PackedVersion | undefined): Version {
  if (!packed) return NOTHING;
  const { topology, configs, ledger, plan, tuning } = packed;
  const version: Version = { topology, configs: unpack(configs) };
  if (!tuning) return version;
  return tune(version, unpack(ledger!), unpack(plan), unpack(tuning.rates)).version;
}

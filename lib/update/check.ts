import { checkConfigs } from '@/lib/check';
import type { Finding } from '@/lib/check/findings';
import type { Intent } from '@/lib/check/intent';
import type { Ledger } from '@/lib/check/ledger';
import type { Version } from './version';

/** Checks a renumbered version, as it will run. Classes are disjoint, so their statements' order says nothing. */
export function checkVersion(
  intent: Intent,
  { topology, configs }: Version,
  onProved?: (ledger: Ledger) => void,
): Finding[] {
  const left = new Map(intent.statements.map((statement) => [statement.name, statement]));
  const placed = configs.statements.map((name) => {
    const statement = left.get(name) ?? { name, drops: true, blocks: [], caps: [], paths: [] };
    left.delete(name);
    return statement;
  });
  return checkConfigs(
    topology,
    { ...intent, statements: [...placed, ...left.values()] },
    configs,
    onProved,
  );
}

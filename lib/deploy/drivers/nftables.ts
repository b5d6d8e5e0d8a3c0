import type { Difference } from '../devices';
import { compareLines, nftLines, type Rehearsal } from './listings';
import type { Run } from './run-program';

/** As `nft list` prints it, without counts or what it has logged. Empty if there is no such table. */
export async function readTable(run: Run, table: string): Promise<string> {
  const [family] = table.split(' ');
  const tables = await run(['nft', '--stateless', '--terse', 'list', 'ruleset', family]);
  return tables.split(/^(?=table )/m).find((text) => text.startsWith(`table ${table} {`)) ?? '';
}

/** `found` is from `readTable`, and `text` is what should have been loaded, if anything. */
export async function compareTable(
  part: Difference['part'],
  table: string,
  found: string,
  text: string | undefined,
  rehearsal: Rehearsal,
): Promise<Difference[]> {
  if (found && text)
    return compareLines(part, nftLines(found), nftLines(await rehearsal.list(text)));
  return found || text ? [{ part, kind: found ? 'extra' : 'missing', text: `table ${table}` }] : [];
}

export function loadRules(run: Run, text: string): Promise<string> {
  return run(['nft', '--file', '-'], text);
}

/** Each as `chain egress`. */
function objectsIn(text: string): Set<string> {
  return new Set(text.match(/(?<=^\s+)(chain|counter|set) \w+(?= \{$)/gm));
}

/** Loads `text`, which replaces the table's rules, and deletes what only the table as `found` had. */
export async function loadTable(
  run: Run,
  table: string,
  text: string,
  found: string,
): Promise<void> {
  await loadRules(run, text);
  const wanted = objectsIn(text);
  const stale = [...objectsIn(found)].filter((object) => !wanted.has(object));
  if (stale.length === 0) return;
  await loadRules(
    run,
    stale.map((object) => `delete ${object.replace(' ', ` ${table} `)}\n`).join(''),
  );
}

/** Prints one line, which holds the counts of a host or of a function. */
export const LIST_COUNTERS = ['nft', '--json', 'list', 'counters', 'netdev'];

interface NamedCounter {
  table: string;
  name: string;
  packets: number;
  bytes: number;
}

/** From what LIST_COUNTERS printed. */
export function countersOf(table: string, listing: string): NamedCounter[] {
  const { nftables }: { nftables: { counter?: NamedCounter }[] } = JSON.parse(listing);
  return nftables.flatMap(({ counter }) => (table === `netdev ${counter?.table}` && counter) || []);
}

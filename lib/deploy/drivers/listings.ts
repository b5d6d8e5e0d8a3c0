import { groupBy } from '@/lib/common/maps';
import type { Difference } from '../devices';
import type { Run } from './run-program';

/*
 * `nft` and `iptables` do not print rules as they were given. To learn how ours should read, they are
 * loaded into a network namespace that lasts for one command.
 */

const REHEARSAL = `ip link add name "$1" type veth peer name "$2"
if [ "$3" = nft ]; then nft --file -; nft --stateless --terse list ruleset
else iptables-restore --wait; iptables-save -t mangle; fi`;

/** How `text` is listed, in a place with two interfaces of these names. The last answer is kept. */
export class Rehearsal {
  private last?: { text: string; listing: string };

  constructor(
    private readonly run: Run,
    private readonly tool: 'nft' | 'iptables',
    private readonly interfaces: [string, string],
  ) {}

  async list(text: string): Promise<string> {
    if (this.last?.text === text) return this.last.listing;
    const script = ['sh', '-ec', REHEARSAL, 'sh', ...this.interfaces, this.tool];
    const listing = await this.run(['unshare', '--net', ...script], text);
    this.last = { text, listing };
    return listing;
  }
}

/** Order matters among the lines of one chain, and not among chains. */
export type Line = { chain: string; text: string };

export function nftLines(table: string): Line[] {
  let chain = 'table';
  return table.split('\n').flatMap((line) => {
    const text = line.trim();
    const opened = /^\t(\w+ \S+) \{/.exec(line)?.[1];
    if (opened) chain = opened;
    if (!line.startsWith('\t') || text === '' || line === '\t}') return [];
    return { chain, text: opened ?? `${chain}: ${text}` };
  });
}

/** From `iptables-save`, less its counts. */
export function iptablesLines(saved: string): Line[] {
  return Array.from(saved.matchAll(/^(?::|-A )(\S+).*$/gm), ([line, chain]) => ({
    chain,
    text: line.replace(/ \[\d+:\d+\]$/, ''),
  }));
}

export function compareLines(
  part: Difference['part'],
  found: Line[],
  wanted: Line[],
): Difference[] {
  const [is, should] = [found, wanted].map((lines) => groupBy(lines, ({ chain }) => chain));
  return [...new Set([...should.keys(), ...is.keys()])].flatMap((chain): Difference[] => {
    const [has, needs] = [is, should].map((all) => (all.get(chain) ?? []).map(({ text }) => text));
    if (has.join('\n') === needs.join('\n')) return [];
    const only = (kind: Difference['kind'], texts: string[], others: Set<string>): Difference[] =>
      texts.filter((text) => !others.has(text)).map((text) => ({ part, kind, text }));
    const lines = [...only('missing', needs, new Set(has)), ...only('extra', has, new Set(needs))];
    return lines.length > 0 ? lines : [{ part, kind: 'changed', text: `${chain}: its order` }];
  });
}

import { formatMac } from '@/lib/common/addresses';
import { getOrCreate } from '@/lib/common/maps';
import { formatPrefix, type HostCase, type HostFilter } from '../../config';
import { digest } from './digest';
import { addCases, hasTexts, MAIN_CHAIN, type Chains } from './iptables';
import { nftTests } from './matches';
import { block, extendTable, replaceTable } from './nftables';
import { classOfShaper } from './shapers';

/*
 * The filters run on the interface's egress hook. That sees a frame as it will be on the wire, can
 * write its MAC address, and drops it without failing the sender's system call. But nftables cannot
 * search a payload. So iptables decides the filters that have texts, and leaves a ticket in the
 * packet's priority, for which the egress hook carries out the outcome. The firewall mark stays the user's.
 */

export const HOST_TABLE = 'netdev merlin';
/** The table has this chain for as long as iptables may hand out tickets. */
export const TICKET_CHAIN = 'tickets';

const COUNTER_PREFIX = 'sent';

export function statementOfCounter(name: string): number {
  return Number(name.slice(COUNTER_PREFIX.length));
}

export function outcomeOf({ drops, counts, shaper, mark }: HostCase): string {
  if (drops) return counts ? `counter name ${COUNTER_PREFIX}${counts.statement} drop` : 'drop';
  const marking = mark === undefined ? '' : `ether daddr set ${formatMac(mark)} `;
  const shaping = shaper === undefined ? '' : `meta priority set ${classOfShaper(shaper)} `;
  return `${marking}${shaping}accept`;
}

const needsIptables = ({ cases }: HostFilter): boolean => hasTexts(cases);

/** By outcome. A ticket is made from its outcome, so it means the same before and after an update. */
function ticketsOf(filters: readonly HostFilter[]): Map<string, string> {
  const tickets = new Map<string, string>();
  const taken = new Set<string>();
  for (const { cases } of filters) {
    for (const entry of hasTexts(cases) ? cases : cases.filter(marks)) {
      const outcome = outcomeOf(entry);
      for (let attempt = 0; outcome !== 'accept' && !tickets.has(outcome); attempt++) {
        const bits = digest(`${attempt} ${outcome}`);
        const ticket = `e${bits.slice(0, 3)}:${bits.slice(3, 7)}`;
        if (!taken.has(ticket)) tickets.set(outcome, ticket);
        taken.add(ticket);
      }
    }
  }
  return tickets;
}

function marks({ mark }: HostCase): boolean {
  return mark !== undefined;
}

function usesTickets(filters: readonly HostFilter[]): boolean {
  return filters.some(needsIptables) || writesMarks(filters);
}

function counterBlocks(filters: readonly HostFilter[]): string[] {
  const statements = new Set<number>();
  for (const { cases } of filters) {
    for (const { counts } of cases) if (counts) statements.add(counts.statement);
  }
  return Array.from(statements, (statement) => block(`counter ${COUNTER_PREFIX}${statement}`, []));
}

function ticketBlock(tickets: Map<string, string>): string {
  return block(
    `chain ${TICKET_CHAIN}`,
    Array.from(
      tickets,
      ([outcome, ticket]) => `meta priority ${ticket} meta priority set none ${outcome}`,
    ),
  );
}

/** The blocks of a table whose filters' chains are named `prefix` and a number. */
function tableBlocks(filters: readonly HostFilter[], device: string, prefix: string): string[] {
  const blocks = counterBlocks(filters);
  const rules = ['ether type != ip accept'];
  if (usesTickets(filters)) {
    blocks.push(ticketBlock(ticketsOf(filters)));
    rules.push(`jump ${TICKET_CHAIN}`);
  }
  const [jumps, slowJumps, filtered]: string[][] = [[], [], []];
  filters.forEach((filter, index) => {
    if (needsIptables(filter)) return;
    const cases = filter.cases.flatMap((entry) =>
      nftTests(entry.match).map((test) => test + outcomeOf(entry)),
    );
    blocks.push(block(`chain ${prefix}${index}`, cases));
    for (const to of filter.destinations.map(formatPrefix)) {
      jumps.push(`  ${to} : goto ${prefix}${index},`);
      slowJumps.push(`ip daddr ${to} goto ${prefix}${index}`);
      filtered.push(`  ${to},`);
    }
  });
  const hook = `type filter hook egress device "${device}" priority 0;`;
  if (jumps.length > 0) {
    // A packet that is in the hook as the table is replaced finds the map empty. A plain set outlasts it.
    blocks.push(block(`chain ${prefix}_slowly`, slowJumps));
    rules.push('ip daddr vmap {', ...jumps, '}');
    rules.push('ip daddr {', ...filtered, `} goto ${prefix}_slowly`);
  }
  return [...blocks, block('chain egress', [hook, ...rules])];
}

/** For `nft -f`. Where a filter has texts, it goes with `payloadChains`. */
export function renderHostTable(filters: readonly HostFilter[], device: string): string {
  return replaceTable(HOST_TABLE, tableBlocks(filters, device, 'filter'));
}

/**
 * For `nft -f`. Puts these filters behind those that the table has, and honours the tickets of both.
 * Then iptables can change over while no destination is without its filter.
 */
export function renderBothVersions(filters: readonly HostFilter[], device: string): string {
  const table = extendTable(HOST_TABLE, tableBlocks(filters, device, 'next'));
  if (!usesTickets(filters)) return table;
  return `${table}insert rule ${HOST_TABLE} egress jump ${TICKET_CHAIN}\n`;
}

/** `decide` gives the priority to leave a packet with, such as `4d4c:3`, or else a target. */
function chainsOf(filters: readonly HostFilter[], decide: (entry: HostCase) => string): Chains {
  const main: string[] = [];
  const chains: Chains = new Map([[MAIN_CHAIN, main]]);
  const targetOf = (decision: string): string => {
    if (!decision.includes(':')) return decision;
    const name = `${MAIN_CHAIN}-${decision.replace(':', '.')}`;
    getOrCreate(chains, name, () => [`-j CLASSIFY --set-class ${decision}`, '-j ACCEPT']);
    return name;
  };
  filters.forEach(({ destinations, cases }, index) => {
    const name = `${MAIN_CHAIN}-${index}`;
    for (const to of destinations) main.push(`-d ${formatPrefix(to)} -g ${name}`);
    addCases(
      chains,
      name,
      cases.map((entry) => ({
        match: entry.match,
        texts: entry.texts,
        target: targetOf(decide(entry)),
      })),
    );
  });
  return chains;
}

/** The part of the filters that the table leaves to iptables. Empty if none has a text. */
export function payloadChains(filters: readonly HostFilter[]): Chains {
  if (!filters.some(needsIptables)) return new Map();
  const tickets = ticketsOf(filters);
  return chainsOf(
    filters.filter(needsIptables),
    (entry) => tickets.get(outcomeOf(entry)) ?? 'ACCEPT',
  );
}

/** iptables cannot write a MAC address, so these filters need the table whichever tool decides them. */
export function writesMarks(filters: readonly HostFilter[]): boolean {
  return filters.some(({ cases }) => cases.some(marks));
}

/** All the filters for iptables, which hands out tickets only for marks. */
export function iptablesChains(filters: readonly HostFilter[]): Chains {
  const tickets = writesMarks(filters) ? ticketsOf(filters) : undefined;
  return chainsOf(filters, (entry) => {
    if (entry.drops) return 'DROP';
    const ticket = marks(entry) ? tickets?.get(outcomeOf(entry)) : undefined;
    return ticket ?? (entry.shaper === undefined ? 'ACCEPT' : classOfShaper(entry.shaper));
  });
}

/** The rule, after `-A`, that sends what leaves by an interface through our chains. */
export function hookRule(device: string): string {
  return `POSTROUTING -o ${device} -j ${MAIN_CHAIN}`;
}

import type { HostFilter } from '@/lib/devices/config';
import {
  hookRule,
  HOST_TABLE,
  payloadChains,
  renderBothVersions,
  renderHostTable,
  TICKET_CHAIN,
} from '@/lib/devices/render/linux/host-filters';
import { MAIN_CHAIN, renderChains, type Chains } from '@/lib/devices/render/linux/iptables';
import type { Difference } from '../devices';
import { compareLines, iptablesLines, Rehearsal, type Line } from './listings';
import { compareTable, loadRules, loadTable, readTable } from './nftables';
import type { Run } from './run-program';

const OUR_LINE = new RegExp(`^(:|-A )${MAIN_CHAIN}[ -]|^-A POSTROUTING .*-j ${MAIN_CHAIN}$`);

const takesTickets = (table: string): boolean => table.includes(`chain ${TICKET_CHAIN} {`);

const ourLines = (saved: string): Line[] =>
  iptablesLines(saved).filter(({ text }) => OUR_LINE.test(text));

interface Held {
  /** As JSON. Left out if what the host holds is not exactly any filters. */
  filters?: string;
  table: string;
  hasChains: boolean;
}

/** Our nftables table and iptables chains. Each packet meets the old filters or the new ones. */
export class HostFilters {
  private held?: Held;
  private readonly rehearsals: Record<'table' | 'chains', Rehearsal>;

  constructor(
    private readonly run: Run,
    private readonly device: string,
    isNew: boolean,
  ) {
    if (isNew) this.held = { filters: '[]', table: '', hasChains: false };
    const interfaces: [string, string] = [device, 'merlin-peer'];
    this.rehearsals = {
      table: new Rehearsal(run, 'nft', interfaces),
      chains: new Rehearsal(run, 'iptables', interfaces),
    };
  }

  async replace(filters: readonly HostFilter[]): Promise<void> {
    if (!this.held) await this.compare(filters);
    const held = this.held!;
    if (held.filters === JSON.stringify(filters)) return;
    this.held = undefined;
    let found = held.table;
    const chains = payloadChains(filters);
    if (chains.size > 0 || held.hasChains || takesTickets(found)) {
      const both = renderBothVersions(filters, this.device);
      await loadRules(this.run, both);
      await this.replaceChains(chains);
      found += both;
    }
    const table = filters.length > 0 ? renderHostTable(filters, this.device) : '';
    if (table) await loadTable(this.run, HOST_TABLE, table, found);
    else if (found) await loadRules(this.run, `delete table ${HOST_TABLE}\n`);
    this.held = { filters: JSON.stringify(filters), table, hasChains: chains.size > 0 };
  }

  async compare(filters: readonly HostFilter[]): Promise<Difference[]> {
    const chains = payloadChains(filters);
    const table = await readTable(this.run, HOST_TABLE);
    const found = await this.readChains().catch((error) => {
      // A host that searches no payload need not have iptables.
      if (chains.size > 0) throw error;
      return [];
    });
    const text = filters.length > 0 ? renderHostTable(filters, this.device) : undefined;
    const hooked = renderChains(chains, [`-A ${hookRule(this.device)}`]);
    const wanted = chains.size > 0 ? ourLines(await this.rehearsals.chains.list(hooked)) : [];
    const differences = [
      ...(await compareTable('filters', HOST_TABLE, table, text, this.rehearsals.table)),
      ...compareLines('filters', found, wanted),
    ];
    const exact = differences.length === 0 ? JSON.stringify(filters) : undefined;
    this.held = { filters: exact, table, hasChains: found.length > 0 };
    return differences;
  }

  private async readChains(): Promise<Line[]> {
    return ourLines(await this.run(['iptables-save', '-t', 'mangle']));
  }

  private async replaceChains(chains: Chains): Promise<void> {
    const lines = (await this.readChains()).map(({ text }) => text);
    const stale = lines
      .flatMap((line) => /^:(\S+)/.exec(line)?.[1] ?? [])
      .filter((name) => !chains.has(name));
    const commands = [
      ...lines
        .filter((line) => line.startsWith('-A POSTROUTING'))
        .map((line) => `-D${line.slice(2)}`),
      ...(chains.size > 0 ? [`-A ${hookRule(this.device)}`] : []),
      ...stale.map((name) => `-X ${name}`),
    ];
    const emptied: Chains = new Map(stale.map((name) => [name, []]));
    const text = renderChains(new Map([...chains, ...emptied]), commands);
    // Legacy iptables has one lock for the machine, and may give up if it is taken.
    await this.run(['iptables-restore', '--wait', '--noflush'], text);
  }
}

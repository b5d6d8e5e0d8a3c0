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
import { loadRules, loadTable, readTable } from './nftables';
import type { Run } from './run-program';
import { Setting } from './setting';

const OUR_LINE = new RegExp(`^(:|-A )${MAIN_CHAIN}[ -]|^-A POSTROUTING .*-j ${MAIN_CHAIN}$`);

const takesTickets = (table: string): boolean => table.includes(`chain ${TICKET_CHAIN} {`);

/** Our nftables table and iptables chains. Each packet meets the old filters or the new ones. */
export class HostFilters {
  private readonly rules = new Setting(() => this.read());

  constructor(
    private readonly run: Run,
    private readonly device: string,
  ) {}

  async replace(filters: readonly HostFilter[]): Promise<void> {
    await this.rules.ensure(JSON.stringify(filters), async (found) => {
      const chains = payloadChains(filters);
      if (chains.size > 0 || takesTickets(found)) {
        const both = renderBothVersions(filters, this.device);
        await loadRules(this.run, both);
        await this.replaceChains(chains);
        found += both;
      }
      if (filters.length > 0) {
        await loadTable(this.run, HOST_TABLE, renderHostTable(filters, this.device), found);
      } else if (found) {
        await loadRules(this.run, `delete table ${HOST_TABLE}\n`);
      }
    });
  }

  /** A host that searches no payload need not have iptables. */
  private async read(): Promise<string> {
    const table = await readTable(this.run, HOST_TABLE);
    if (!takesTickets(table)) return table;
    return table + (await this.readChains()).join('\n');
  }

  private async readChains(): Promise<string[]> {
    const saved = await this.run(['iptables-save', '-t', 'mangle']);
    return saved.split('\n').filter((line) => OUR_LINE.test(line));
  }

  private async replaceChains(chains: Chains): Promise<void> {
    const lines = await this.readChains();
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
    await this.run(['iptables-restore', '--noflush'], text);
  }
}

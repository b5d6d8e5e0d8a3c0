import { formatPrefix, type HostConfig, type Prefix } from '@/lib/devices/config';
import { HOST_TABLE, statementOfCounter } from '@/lib/devices/render/linux/host-filters';
import { renderRoute, ROUTE_OWNER } from '@/lib/devices/render/linux/routes';
import type { Difference } from '../devices';
import { HostFilters } from './host-filters';
import { HostShapers, type ChangeTc } from './host-shapers';
import { checkInterfaceName } from './interface-name';
import { compareLines, type Line } from './listings';
import { countersOf, LIST_COUNTERS } from './nftables';
import { runBatch, type Run } from './run-program';

export type Drops = { statement: number; bytes: number }[];

/** From what LIST_COUNTERS printed on a host. */
export function dropsIn(listing: string): Drops {
  const counters = countersOf(HOST_TABLE, listing);
  return counters.map(({ name, bytes }) => ({ statement: statementOfCounter(name), bytes }));
}

export interface HostOptions {
  replaceForeignQdisc?: boolean;
  /** The host has only just been made, so there is no need to look for what it holds. */
  isNew?: boolean;
  /** A quicker way to run these commands than a new process. */
  changeTc?: ChangeTc;
}

/**
 * Programs the Linux host that `run` reaches, on the interface that leads to its link or its bridge.
 * It changes only what is ours, and only what differs from what it last wrote or compared. Its
 * methods are called one at a time.
 */
export class LinuxHost {
  private readonly shapers: HostShapers;
  private readonly filters: HostFilters;
  private readonly replaceForeignQdisc: boolean;
  private routes?: string[];

  constructor(
    private readonly run: Run,
    private readonly device: string,
    { replaceForeignQdisc = false, isNew = false, changeTc }: HostOptions = {},
  ) {
    checkInterfaceName(device);
    this.shapers = new HostShapers(run, device, isNew, changeTc);
    this.filters = new HostFilters(run, device, isNew);
    this.replaceForeignQdisc = replaceForeignQdisc;
    if (isNew) this.routes = [];
  }

  /** Refuses, and changes nothing, if it would have to replace another's root qdisc unasked. */
  async replace(config: HostConfig | undefined): Promise<void> {
    await this.shapers.replace(config, this.replaceForeignQdisc, () =>
      this.filters.replace(config?.filters ?? []),
    );
    await this.replaceRoutes(config?.routes ?? []);
  }

  async compare(config: HostConfig | undefined): Promise<Difference[]> {
    this.routes = await this.readRoutes();
    const lines = (pools: string[]): Line[] =>
      pools.map((pool) => ({ chain: pool, text: renderRoute(pool, this.device) }));
    const pools = config?.routes.map(formatPrefix) ?? [];
    const routes = compareLines('routes', lines(this.routes), lines(pools));
    const shapers = await this.shapers.compare(config);
    return [...shapers, ...(await this.filters.compare(config?.filters ?? [])), ...routes];
  }

  /** What the filters have dropped, which no switch saw. A count lasts while its statement drops here. */
  async readDrops(): Promise<Drops> {
    return dropsIn(await this.run(LIST_COUNTERS));
  }

  private async readRoutes(): Promise<string[]> {
    const routes: { dst: string }[] = JSON.parse(
      await this.run(['ip', '-json', 'route', 'show', 'dev', this.device, ...ROUTE_OWNER]),
    );
    return routes.map(({ dst }) => dst);
  }

  private async replaceRoutes(pools: readonly Prefix[]): Promise<void> {
    const wanted = pools.map(formatPrefix);
    const stale = new Set(this.routes ?? (await this.readRoutes()));
    const missing = wanted.filter((pool) => !stale.delete(pool));
    this.routes = undefined;
    await runBatch(this.run, 'ip', [
      ...missing.map((pool) => `route replace ${renderRoute(pool, this.device)}`),
      ...Array.from(stale, (pool) => `route delete ${renderRoute(pool, this.device)}`),
    ]);
    this.routes = wanted;
  }
}

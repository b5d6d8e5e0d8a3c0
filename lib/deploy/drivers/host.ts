import type { HostConfig, Prefix } from '@/lib/devices/config';
import { HOST_TABLE, statementOfCounter } from '@/lib/devices/render/linux/host-filters';
import { formatPrefix } from '@/lib/devices/render/linux/matches';
import { renderRoute, ROUTE_OWNER } from '@/lib/devices/render/linux/routes';
import { HostFilters } from './host-filters';
import { HostShapers } from './host-shapers';
import { checkInterfaceName } from './interface-name';
import { countersOf, LIST_COUNTERS } from './nftables';
import { runBatch, type Run } from './run-program';

export type Drops = { statement: number; bytes: number }[];

/** From what LIST_COUNTERS printed on a host. */
export function dropsIn(listing: string): Drops {
  const counters = countersOf(HOST_TABLE, listing);
  return counters.map(({ name, bytes }) => ({ statement: statementOfCounter(name), bytes }));
}

/**
 * Programs the Linux host that `run` reaches, on the interface that leads to its link or its bridge.
 * It changes only what is ours, and only what differs. Its methods are called one at a time.
 */
export class LinuxHost {
  private readonly shapers: HostShapers;
  private readonly filters: HostFilters;

  constructor(
    private readonly run: Run,
    private readonly device: string,
  ) {
    checkInterfaceName(device);
    this.shapers = new HostShapers(run, device);
    this.filters = new HostFilters(run, device);
  }

  /** Refuses, and changes nothing, if it would have to replace another's root qdisc unasked. */
  async apply(config: HostConfig, { replaceForeignQdisc = false } = {}): Promise<void> {
    await this.shapers.replace(config, replaceForeignQdisc, () =>
      this.filters.replace(config.filters),
    );
    await this.replaceRoutes(config.routes);
  }

  async remove(): Promise<void> {
    await this.shapers.replace(undefined, false, () => this.filters.replace([]));
    await this.replaceRoutes([]);
  }

  /** What the filters have dropped, which no switch saw. A count lasts while its statement drops here. */
  async readDrops(): Promise<Drops> {
    return dropsIn(await this.run(LIST_COUNTERS));
  }

  private async replaceRoutes(pools: readonly Prefix[]): Promise<void> {
    const routes: { dst: string }[] = JSON.parse(
      await this.run(['ip', '-json', 'route', 'show', 'dev', this.device, ...ROUTE_OWNER]),
    );
    const stale = new Set(routes.map(({ dst }) => dst));
    const missing = pools.map(formatPrefix).filter((pool) => !stale.delete(pool));
    await runBatch(this.run, 'ip', [
      ...missing.map((pool) => `route replace ${renderRoute(pool, this.device)}`),
      ...Array.from(stale, (pool) => `route delete ${renderRoute(pool, this.device)}`),
    ]);
  }
}

import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate, groupBy } from '@/lib/common/maps';
import { countsDrops, sumFunctions } from '@/lib/deploy/drivers/counters/node';
import { LIST_QDISCS, shapersIn, type QdiscCounts } from '@/lib/deploy/drivers/counters/qdiscs';
import { countsIn } from '@/lib/deploy/drivers/functions';
import { dropsIn } from '@/lib/deploy/drivers/host';
import { LIST_COUNTERS } from '@/lib/deploy/drivers/nftables';
import type { NodeCounters, Reading } from '@/lib/deploy/telemetry/counters';
import { instanceName, type FunctionPlace } from '@/lib/devices/render/linux/function-setup';
import type { NodeState } from '@/lib/update/version';
import { HOST_INTERFACE, namespaceOf } from './names';
import type { Sandbox } from './sandbox';

/** What there is to count. Kept in the run directory, since each command on a standing lab is a process of its own. */
interface Installed {
  droppingHosts: string[];
  shapingHosts: string[];
  functions: FunctionPlace[];
}

const RECORD = 'installed.json';
const NOTHING: Installed = { droppingHosts: [], shapingHosts: [], functions: [] };

/** Takes pairs of a namespace and a tool. For each it prints the time in seconds, and a listing unless that fails. */
const LIST_EACH = `
while [ $# -gt 0 ]; do
  case $2 in tc) list='${LIST_QDISCS.join(' ')}';; nft) list='${LIST_COUNTERS.join(' ')}';; esac
  listing=$(nsenter --net="$1" $list) || listing=
  read -r now rest < /proc/uptime
  printf '%s %s\\n' "$now" "$listing"
  shift 2
done`;

interface Job {
  namespace: string;
  tool: 'tc' | 'nft';
  take(at: number, listing: string): void;
}

export interface LinuxReading {
  /** The qdiscs of the switches' namespace. */
  wires?: Reading<QdiscCounts>;
  nodes: Map<string, NodeCounters>;
}

/** The counts that Linux keeps and not Open vSwitch: those of queues, shapers, filters and functions. */
export class LinuxCounts {
  constructor(
    private readonly sandbox: Sandbox,
    private readonly indexOf: (node: string) => number,
  ) {}

  /** While `change` brings a node to this state, only the functions that stay are read. */
  async follow(node: string, state: NodeState, change: () => Promise<void>): Promise<void> {
    const wanted = state.functions.map(({ name, port }) => ({ node, name, port }));
    const names = new Set(wanted.map(instanceName));
    const stays = (place: FunctionPlace): boolean =>
      place.node !== node || names.has(instanceName(place));
    this.editRecord((record) => ({ ...record, functions: record.functions.filter(stays) }));
    await change();
    const listed = (hosts: string[], isListed: unknown): string[] =>
      [...hosts.filter((host) => host !== node), ...(isListed ? [node] : [])].sort();
    this.editRecord(({ droppingHosts, shapingHosts, functions }) => ({
      droppingHosts: listed(droppingHosts, state.host && countsDrops(state.host)),
      shapingHosts: listed(shapingHosts, state.host?.shapers.length),
      functions: [...functions.filter((place) => place.node !== node), ...wanted].sort(
        (one, other) => this.indexOf(one.node) - this.indexOf(other.node),
      ),
    }));
  }

  /** A host that may not send has counted nothing, and is not visited. */
  async read(maySend: (host: string) => boolean): Promise<LinuxReading> {
    const { droppingHosts, shapingHosts, functions } = this.readRecord();
    const reading: LinuxReading = { nodes: new Map() };
    const of = (node: string): NodeCounters => getOrCreate(reading.nodes, node, () => ({}));
    const onHost = (host: string): string => `/run/netns/${namespaceOf(this.indexOf(host))}`;
    const counted = new Map<FunctionPlace, ReturnType<typeof countsIn>>();
    const jobs: Job[] = [
      {
        namespace: '/proc/self/ns/net',
        tool: 'tc',
        take: (at, listing) => (reading.wires = { at, counts: JSON.parse(listing) }),
      },
      ...shapingHosts.filter(maySend).map((host): Job => ({
        namespace: onHost(host),
        tool: 'tc',
        take(at, listing) {
          const qdiscs: QdiscCounts[] = JSON.parse(listing);
          const counts = shapersIn(qdiscs.filter(({ dev }) => dev === HOST_INTERFACE));
          of(host).shapers = { at, counts };
        },
      })),
      ...droppingHosts.filter(maySend).map((host): Job => ({
        namespace: onHost(host),
        tool: 'nft',
        take: (at, listing) => (of(host).filters = { at, counts: dropsIn(listing) }),
      })),
      ...functions.map((place): Job => ({
        namespace: `/run/netns/${instanceName(place)}`,
        tool: 'nft',
        take: (_at, listing) => counted.set(place, countsIn(listing, place)),
      })),
    ];
    const idle = { at: await this.runAll(jobs), counts: [] };
    for (const host of shapingHosts) if (!maySend(host)) of(host).shapers = idle;
    for (const host of droppingHosts) if (!maySend(host)) of(host).filters = idle;
    for (const [node, own] of groupBy(counted, ([place]) => place.node)) {
      of(node).functions = { at: idle.at, counts: sumFunctions(own.map(([, counts]) => counts)) };
    }
    return reading;
  }

  /** One shell does them all, as entering the sandbox costs more than a listing. Gives the time of the last. */
  private async runAll(jobs: Job[]): Promise<number> {
    const pairs = jobs.flatMap(({ namespace, tool }) => [namespace, tool]);
    const lines = (await this.sandbox.run(['sh', '-c', LIST_EACH, 'sh', ...pairs])).split('\n');
    let at = 0;
    jobs.forEach((job, index) => {
      const [, seconds, listing] = /^(\S+) (.*)$/.exec(lines[index])!;
      at = 1000 * Number(seconds);
      if (listing) job.take(at, listing);
    });
    return at;
  }

  private readRecord(): Installed {
    const file = join(this.sandbox.directory, RECORD);
    return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : NOTHING;
  }

  private editRecord(edit: (record: Installed) => Installed): void {
    const record = this.readRecord();
    const text = JSON.stringify(edit(record));
    if (text === JSON.stringify(record)) return;
    const file = join(this.sandbox.directory, RECORD);
    writeFileSync(`${file}.new`, text);
    renameSync(`${file}.new`, file);
  }
}

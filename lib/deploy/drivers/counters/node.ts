import { getOrCreate, groupBy } from '@/lib/common/maps';
import type { FunctionConfig, HostConfig } from '@/lib/devices/config';
import type { NodeState } from '@/lib/update/version';
import type { CountOf, NodeCounters, Reading } from '../../telemetry/counters';
import type { BridgeParts, NodeParts } from '../node-parts';
import { readPorts } from '../ovs/ports';
import type { Run } from '../run-program';
import { readBridgeCounters } from './bridge';
import { LIST_QDISCS, portQueuesIn, shapersIn, type QdiscCounts } from './qdiscs';
import { timed } from './reading';

export const countsDrops = ({ filters }: HostConfig): boolean =>
  filters.some(({ cases }) => cases.some(({ counts }) => counts));

const listings = new WeakMap<Run, Promise<Reading<QdiscCounts>>>();

/** On a busy machine, we may hear of a program's end long after it, so the time is read beside it. */
const WITH_UPTIME = '"$@" && read -r now rest < /proc/uptime && echo "$now"';

function qdiscsIn(output: string): Reading<QdiscCounts> {
  const [listing, seconds] = output.split('\n');
  return { at: 1000 * Number(seconds), counts: JSON.parse(listing) };
}

/** The nodes of one machine are read together, and share one listing. */
function listQdiscs(run: Run): Promise<Reading<QdiscCounts>> {
  const listing =
    listings.get(run) ??
    run(['sh', '-c', WITH_UPTIME, 'sh', ...LIST_QDISCS])
      .then(qdiscsIn)
      .finally(() => listings.delete(run));
  listings.set(run, listing);
  return listing;
}

async function readBridge({ openFlow }: BridgeParts): Promise<NodeCounters> {
  await openFlow.settle();
  return readBridgeCounters(openFlow.connection);
}

async function readQueues(run: Run, { openFlow }: BridgeParts): Promise<NodeCounters> {
  const [{ at, counts: qdiscs }, ports] = await Promise.all([
    listQdiscs(run),
    readPorts(openFlow.connection),
  ]);
  const byDevice = groupBy(qdiscs, ({ dev }) => dev);
  const counts = ports.flatMap(({ port, name }) =>
    portQueuesIn(byDevice.get(name) ?? []).map((queue) => ({ port, ...queue })),
  );
  return { queues: { at, counts } };
}

async function readShapers(run: Run, device: string): Promise<NodeCounters> {
  const { at, counts } = await listQdiscs(run);
  return { shapers: { at, counts: shapersIn(counts.filter(({ dev }) => dev === device)) } };
}

/** During an update, a function may run twice. */
export function sumFunctions(counts: CountOf<'functions'>[]): CountOf<'functions'>[] {
  const sums = new Map<string, CountOf<'functions'>>();
  for (const { name, seenPackets, droppedPackets } of counts) {
    const sum = getOrCreate(sums, name, () => ({ name, seenPackets: 0, droppedPackets: 0 }));
    sum.seenPackets += seenPackets;
    sum.droppedPackets += droppedPackets;
  }
  return [...sums.values()];
}

async function readFunctions(
  { functions }: BridgeParts,
  configs: readonly FunctionConfig[],
): Promise<NodeCounters> {
  const running = configs.filter(({ program }) => typeof program !== 'string');
  const counts = Promise.all(running.map((config) => functions.readCounts(config)));
  return { functions: await timed(counts.then(sumFunctions)) };
}

/**
 * Costs one `tc` for the machine, and one `nft` for each function and for a host that drops. With no
 * `state`, it reads all but the functions. It fails only if no part can be read.
 */
export async function readNodeCounters(
  run: Run,
  { bridge, host }: NodeParts,
  device: string | undefined,
  state: NodeState | undefined,
): Promise<NodeCounters> {
  const reads: Promise<NodeCounters>[] = [];
  if (bridge) reads.push(readBridge(bridge), readQueues(run, bridge));
  if (bridge && state) reads.push(readFunctions(bridge, state.functions));
  if (device !== undefined) reads.push(readShapers(run, device));
  if (host && (!state || (state.host && countsDrops(state.host)))) {
    reads.push(timed(host.readDrops()).then((filters) => ({ filters })));
  }
  const results = await Promise.allSettled(reads);
  const parts = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  if (parts.length === 0) await Promise.all(reads);
  return Object.assign({}, ...parts);
}

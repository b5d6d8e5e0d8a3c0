import { QDISC_HANDLE, shaperOfClass } from '@/lib/devices/render/linux/shapers';
import type { CountOf } from '../../telemetry/counters';

/** Prints one line. `invisible` adds the FIFO that the kernel gives each HTB class. */
export const LIST_QDISCS = ['tc', '-statistics', '-json', 'qdisc', 'show', 'invisible'];

export interface QdiscCounts {
  kind: string;
  handle: string;
  dev: string;
  root?: boolean;
  parent?: string;
  bytes: number;
  packets: number;
  drops: number;
  backlog: number;
}

type Queueing = CountOf<'shapers'>;

/** An empty list if it has counted nothing. */
export function queueingOf(id: number, qdisc: QdiscCounts): Queueing[] {
  const { bytes, packets, drops: droppedPackets, backlog: backlogBytes } = qdisc;
  if (bytes + droppedPackets + backlogBytes === 0) return [];
  return [{ id, bytes, packets, droppedPackets, backlogBytes }];
}

/** The minor number of the class that a qdisc is in. */
export const classMinorOf = ({ parent = '' }: QdiscCounts): number =>
  parseInt(parent.split(':')[1], 16);

/** Of one device: the leaves of the HTB qdisc `handle` or, if the root is another, that as number 0. */
function leavesOf(
  qdiscs: readonly QdiscCounts[],
  handle: string,
  idOf: (minor: number) => number,
): Queueing[] {
  const root = qdiscs.find((qdisc) => qdisc.root);
  if (root?.kind !== 'htb' || root.handle !== handle) return root ? queueingOf(0, root) : [];
  return qdiscs.flatMap((qdisc) => {
    const id = qdisc.parent?.startsWith(handle) ? idOf(classMinorOf(qdisc)) : -1;
    return id >= 0 ? queueingOf(id, qdisc) : [];
  });
}

/** Open vSwitch makes queue 0 the class 1:1, and so on. */
export function portQueuesIn(qdiscs: readonly QdiscCounts[]): Queueing[] {
  return leavesOf(qdiscs, '1:', (minor) => minor - 1);
}

export function shapersIn(qdiscs: readonly QdiscCounts[]): Queueing[] {
  return leavesOf(qdiscs, QDISC_HANDLE, shaperOfClass);
}

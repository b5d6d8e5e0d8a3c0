import type { HtbClasses } from '@/lib/deploy/drivers/htb';
import { TRICKLE, type Queue } from '@/lib/devices/config';
import type { Link } from '@/lib/topology/model';
import { ENDS, wireOf, type End } from './names';
import { classOf, ENVELOPE_BYTES, MAX_QUEUE } from './wiring';

const FRAME_BYTES = 1518;
/** HTB forgets a debt after a minute, so it cannot hold much slower rates. */
const MIN_RATE_BPS = 1000;
/** Long enough to make up for late timers on a busy machine. */
const BURST_SECONDS = 0.01;
const QUEUE_SECONDS = 0.05;

/** The HTB classes above the queues. A half-duplex link has one; any other has one each way. */
const TRUNKS: Record<End, number> = { a: 1, b: 2 };

/** Classic BPF for `ld [2]; ret a`: the class is the last four bytes of the envelope's address. */
const CLASSIFIER = '2,32 0 0 2,22 0 0 0';

const classId = (minor: number): string => `1:${minor.toString(16)}`;

function bytesIn(seconds: number, bps: number, leastFrames: number, most: number): number {
  return Math.round(Math.min(most, Math.max(leastFrames * FRAME_BYTES, (bps * seconds) / 8)));
}

function rates(assuredBps: number, capacityBps: number): string {
  const [rate, ceil] = [assuredBps, capacityBps].map((bps) =>
    Math.max(MIN_RATE_BPS, Math.round(bps)),
  );
  const [burst, cburst] = [rate, ceil].map((bps) => bytesIn(BURST_SECONDS, bps, 1, 2 ** 30));
  return `htb rate ${rate}bit ceil ${ceil}bit burst ${burst} cburst ${cburst} quantum ${FRAME_BYTES}`;
}

/** The `tc` commands that give a link its capacity, and each direction its queue 0. */
export function trunkCommands(link: Link, index: number): string[] {
  const device = `dev ${wireOf(index)}`;
  const fallback = classOf('a', 0).toString(16);
  const whole = rates(link.capacityBps, link.capacityBps);
  return [
    `qdisc replace ${device} root handle 1: stab overhead -${ENVELOPE_BYTES} htb default ${fallback}`,
    `filter add ${device} parent 1: bpf bytecode "${CLASSIFIER}"`,
    ...(link.halfDuplex ? [TRUNKS.a] : [TRUNKS.a, TRUNKS.b]).map(
      (trunk) => `class add ${device} parent 1: classid ${classId(trunk)} ${whole}`,
    ),
    ...ENDS.flatMap((from) => [...queueCommands(link, index, from, [])]).flatMap(
      ([id, command]) => [command, fifoCommand(link, index, id)],
    ),
  ];
}

/** The `tc` commands that make or resize the queues of one direction. */
export function queueCommands(link: Link, index: number, from: End, queues: Queue[]): HtbClasses {
  const trickleBps = link.capacityBps * TRICKLE;
  const sharing = link.halfDuplex ? ENDS : [from];
  const reserved = queues.reduce((sum, { minBps }) => sum + minBps, 0);
  // HTB grants assured rates even past the capacity, so on a full link they make room.
  const scale = Math.min(1, (link.capacityBps - sharing.length * trickleBps) / reserved);
  const place = `dev ${wireOf(index)} parent ${classId(TRUNKS[sharing[0]])}`;
  const entry = (queue: number, assuredBps: number): [string, string] => {
    const id = classId(classOf(from, queue));
    return [id, `class replace ${place} classid ${id} ${rates(assuredBps, link.capacityBps)}`];
  };
  return new Map([
    entry(0, trickleBps),
    ...queues.map(({ id, minBps }) => entry(id, minBps * scale)),
  ]);
}

/** Gives a new queue its room. */
export function fifoCommand(link: Link, index: number, id: string): string {
  const limit = bytesIn(QUEUE_SECONDS, link.capacityBps, 8, 2 ** 22);
  return `qdisc replace dev ${wireOf(index)} parent ${id} bfifo limit ${limit}`;
}

export function isClassOf(from: End, id: string): boolean {
  const minor = parseInt(id.split(':')[1], 16);
  return minor >= classOf(from, 0) && minor <= classOf(from, MAX_QUEUE);
}

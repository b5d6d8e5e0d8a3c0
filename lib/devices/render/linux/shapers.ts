import { TRICKLE, type HostConfig } from '../../config';

/** By this handle our qdisc is told from another's. */
export const QDISC_HANDLE = '4d4c:';

/** The minor numbers of the class that holds all others, and of the one for what has no shaper. */
const [WHOLE, REST] = [1, 2];

const FRAME_BYTES = 1514;
/** Long enough to make up for late timers on a busy machine. */
const BURST_SECONDS = 0.01;
const MAX_BURST_BYTES = 2 ** 24;
/** HTB keeps a burst as a time, and forgets all that is past a minute. */
const MAX_BURST_SECONDS = 30;
/** Busy classes take turns this long, of at least a frame and at most an offloaded segment. */
const TURN_SECONDS = 0.0001;
const MAX_QUANTUM_BYTES = 2 ** 16;

const clamp = (value: number, least: number, most: number): number =>
  Math.round(Math.min(most, Math.max(least, value)));

const classId = (minor: number): string => `${QDISC_HANDLE}${minor.toString(16)}`;

/** HTB puts a packet in the class whose id is the packet's priority. */
export function classOfShaper(id: number): string {
  return classId(REST + id);
}

/** By the minor number of its class. It is 0 for what has no shaper. */
export function shaperOfClass(minor: number): number {
  return minor - REST;
}

function burstOf(bytesPerSecond: number): number {
  const most = Math.min(MAX_BURST_BYTES, bytesPerSecond * MAX_BURST_SECONDS);
  return clamp(bytesPerSecond * BURST_SECONDS, FRAME_BYTES, most);
}

/** For `tc -batch`, on an interface that does not have our qdisc. */
export function qdiscCommand(device: string): string {
  return `qdisc replace dev ${device} root handle ${QDISC_HANDLE} htb default ${REST}`;
}

/** For `tc -batch`, by class id, parents first. Each makes its class, or changes it and keeps its queue. */
export function classCommands(
  { capacityBps, shapers }: HostConfig,
  device: string,
): Map<string, string> {
  const quantum = clamp((capacityBps / 8) * TURN_SECONDS, FRAME_BYTES, MAX_QUANTUM_BYTES);
  const commands = new Map<string, string>();
  const add = (id: string, parent: string, minBps: number, maxBps = capacityBps): void => {
    // The kernel counts whole bytes a second, from 1. A cap rounds down, and a guarantee up.
    const ceil = Math.max(1, Math.floor(Math.min(maxBps, capacityBps) / 8));
    const rate = clamp(Math.ceil(minBps / 8), 1, ceil);
    commands.set(
      id,
      `class replace dev ${device} parent ${parent} classid ${id} htb rate ${rate * 8}bit ceil ${ceil * 8}bit burst ${burstOf(rate)} cburst ${burstOf(ceil)} quantum ${quantum}`,
    );
  };
  const whole = classId(WHOLE);
  add(whole, QDISC_HANDLE, capacityBps);
  add(classId(REST), whole, capacityBps * TRICKLE);
  for (const { id, minBps, maxBps } of shapers) add(classOfShaper(id), whole, minBps, maxBps);
  return commands;
}

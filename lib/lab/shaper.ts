import type { DeviceConfigs, Queue } from '@/lib/devices/config';
import type { Link, Topology } from '@/lib/topology/model';
import { ENDS, wireOf, type End } from './names';
import type { Sandbox } from './sandbox';
import { classOf, ENVELOPE_BYTES } from './wiring';

const FRAME_BYTES = 1518;
/** HTB forgets a debt after a minute, so it cannot hold much slower rates. */
const MIN_RATE_BPS = 1000;
/** The part of a link that queue 0 keeps in each direction, however much is guaranteed. */
const TRICKLE = 0.005;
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

/** The `tc` commands that give a link its capacity. */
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
  ];
}

interface QueueClass {
  minor: number;
  trunk: number;
  assuredBps: number;
}

function queueClasses(link: Link, queues: Record<End, Queue[]>): QueueClass[] {
  const trickleBps = link.capacityBps * TRICKLE;
  return ENDS.flatMap((from) => {
    const sharing = link.halfDuplex ? ENDS : [from];
    const reserved = sharing.flatMap((end) => queues[end]).reduce((sum, q) => sum + q.minBps, 0);
    // HTB grants assured rates even past the capacity, so on a full link they make room.
    const scale = Math.min(1, (link.capacityBps - sharing.length * trickleBps) / reserved);
    const trunk = TRUNKS[sharing[0]];
    return [
      { minor: classOf(from, 0), trunk, assuredBps: trickleBps },
      ...queues[from].map(({ id, minBps }) => ({
        minor: classOf(from, id),
        trunk,
        assuredBps: minBps * scale,
      })),
    ];
  });
}

/** Each as `dev w0 classid 1:8001`. */
async function installedQueues(sandbox: Sandbox): Promise<Set<string>> {
  const qdiscs: { kind: string; dev: string; parent?: string }[] = JSON.parse(
    await sandbox.run(['tc', '-json', 'qdisc', 'show']),
  );
  const fifos = qdiscs.filter((qdisc) => qdisc.kind === 'bfifo');
  return new Set(fifos.map((fifo) => `dev ${fifo.dev} classid ${fifo.parent}`));
}

/** Adds and resizes the queues of `configs`, then runs `useThem`, then removes all other queues. */
export async function replaceQueues(
  sandbox: Sandbox,
  topology: Topology,
  configs: DeviceConfigs,
  useThem: () => Promise<void>,
): Promise<void> {
  const portsOf = new Map(configs.bridges.map((bridge) => [bridge.node, bridge.ports]));
  const queuesAt = (node: string, port: number): Queue[] =>
    portsOf.get(node)?.find((entry) => entry.port === port)?.queues ?? [];
  const stale = await installedQueues(sandbox);
  const commands: string[] = [];
  topology.links.forEach((link, index) => {
    const device = `dev ${wireOf(index)}`;
    const queues = { a: queuesAt(link.a, link.aPort), b: queuesAt(link.b, link.bPort) };
    const limit = bytesIn(QUEUE_SECONDS, link.capacityBps, 8, 2 ** 22);
    for (const { minor, trunk, assuredBps } of queueClasses(link, queues)) {
      const queue = `${device} classid ${classId(minor)}`;
      const shape = rates(assuredBps, link.capacityBps);
      commands.push(`class replace ${queue} parent ${classId(trunk)} ${shape}`);
      if (!stale.delete(queue)) {
        commands.push(`qdisc replace ${device} parent ${classId(minor)} bfifo limit ${limit}`);
      }
    }
  });
  await sandbox.batch('tc', commands);
  await useThem();
  await sandbox.batch(
    'tc',
    [...stale].map((queue) => `class delete ${queue}`),
  );
}

import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, type Table } from '../measure';
import { formatSpread, interleave, LINK_MBPS, Testbed, type Ask } from './testbed';

const ROUNDS = 5;

/** Each service is a ring of four processes. Its clients are at the first. */
const SERVICES = [
  { port: 2001, ring: ['a1', 'shared', 'a2', 'a3'] },
  { port: 2002, ring: ['b1', 'shared', 'b2', 'b3'] },
];
const COMMAND_BYTES = 8192;
/** Each has one command under way. That is several times what it takes to fill a link. */
const CLIENTS = 64;

const BEST_EFFORT = '[ rest : true -> .* ]';
const DATA = `ring := {b1, shared, b2, b3}
next := {shared, b2, b3, b1}
foreach (s, d) in zip(ring, next): tcp.dst = 2002 -> .* at min(${0.6 * LINK_MBPS}Mbps);`;
const ACKS = `foreach (s, d) in zip(next, ring): tcp.src = 2002 -> .* at min(${0.025 * LINK_MBPS}Mbps);`;

const POLICIES = [
  { name: 'None', policy: BEST_EFFORT },
  { name: '60 %, and 2.5 % for its ACKs', policy: `${DATA}\n${ACKS}\n${BEST_EFFORT}` },
  { name: '60 %, and none for its ACKs', policy: `${DATA}\n${BEST_EFFORT}` },
];

/** `clients` is by service. In the second, service 2 must take its share back from service 1. */
const PHASES = [
  { name: 'Idle', clients: [CLIENTS, 0], settleMs: 800, measureMs: 1200 },
  { name: 'Sending', clients: [CLIENTS, CLIENTS], settleMs: 1500, measureMs: 3500 },
];

interface Place {
  port: number;
  next: string;
  isFirst: boolean;
  commandBytes: number;
}

/**
 * Passes on what it receives. The first of a ring instead keeps as many commands going round as its
 * last line of input says. A line is answered with the time, and the commands that have come back.
 */
function member({ port, next, isFirst, commandBytes }: Place): void {
  const net = process.getBuiltinModule('node:net');
  const command = Buffer.alloc(commandBytes);
  let onward: Socket | undefined;
  let [clients, sent, returnedBytes] = [0, 0, 0];
  const successor = (): Socket => (onward ??= net.connect({ port, host: next, noDelay: true }));
  const ordered = (): number => Math.floor(returnedBytes / commandBytes);
  const propose = (): void => {
    for (; sent < ordered() + clients; sent++) successor().write(command);
  };
  const receive = (socket: Socket): void => {
    if (!isFirst) return void socket.pipe(successor());
    socket.on('data', ({ length }) => {
      returnedBytes += length;
      propose();
    });
  };
  net.createServer(receive).listen(port, () => console.log('ready'));
  process.stdin.on('data', (line) => {
    clients = Number(String(line));
    propose();
    console.log(JSON.stringify([performance.now(), ordered()]));
  });
}

async function startService(bed: Testbed, { port, ring }: (typeof SERVICES)[0]): Promise<Ask> {
  const members = ring.map((host, at) => {
    const next = bed.ipOf(ring[(at + 1) % ring.length]);
    return bed.start(host, member, { port, next, isFirst: at === 0, commandBytes: COMMAND_BYTES });
  });
  return (await Promise.all(members))[0];
}

/** Mbit/s of commands that went all the way round. */
async function throughput(
  ask: Ask,
  clients: number,
  { settleMs, measureMs }: (typeof PHASES)[0],
): Promise<number> {
  const read = async (): Promise<number[]> => JSON.parse(await ask(String(clients)));
  await read();
  await sleep(settleMs);
  const [startMs, before] = await read();
  await sleep(measureMs);
  const [endMs, after] = await read();
  return ((after - before) * COMMAND_BYTES * 8) / (endMs - startMs) / 1e3;
}

export function benchReplication(): Promise<Table> {
  const hosts = [...new Set(SERVICES.flatMap(({ ring }) => ring))];
  return Testbed.measure(hosts, async (bed) => {
    const services = await Promise.all(SERVICES.map((service) => startService(bed, service)));
    const results = await interleave(ROUNDS, POLICIES, async ({ policy }) => {
      await bed.deploy(policy);
      const phases: number[][] = [];
      for (const phase of PHASES) {
        const rates = services.map((ask, at) => throughput(ask, phase.clients[at], phase));
        phases.push(await Promise.all(rates));
      }
      return phases;
    });
    return {
      header: ["Service 2's guarantee", 'Service 2 is', 'Service 1', 'Service 2', 'Together'],
      rows: POLICIES.flatMap(({ name }, policy) =>
        PHASES.map((phase, at) => {
          const runs = results[policy].map((phases) => phases[at]);
          return [
            ...[name, phase.name],
            ...SERVICES.map((_, service) =>
              formatSpread(
                runs.map((run) => run[service]),
                1,
              ),
            ),
            median(runs.map(([one, two]) => one + two)).toFixed(1),
          ];
        }),
      ),
    };
  });
}

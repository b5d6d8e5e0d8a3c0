import { setTimeout as sleep } from 'node:timers/promises';
import type { TrafficFlow } from '@/lib/deploy/target';
import { median, timed, type Table } from '../measure';
import { formatSpread, interleave, LINK_MBPS, Testbed, type Ask } from './testbed';

const ROUNDS = 5;
const WORKERS = ['h1', 'h2', 'h3', 'h4'];
const OUTSIDER = 'h5';
const PORT = 13562;
const PARTITION_BYTES = 3e6;
/** For the background traffic to start. */
const SETTLE_MS = 400;

const policyWith = (rate: string): string => `workers := {${WORKERS.join(', ')}}
forall (s, d) in distinct(workers, workers): tcp.src = ${PORT} or tcp.dst = ${PORT} -> .* ${rate};
[ background : ip.proto = udp -> .* ; rest : true -> .* ]`;
const BEST_EFFORT = policyWith('');
const GUARANTEED = policyWith(`at min(${0.9 * LINK_MBPS * WORKERS.length}Mbps)`);

/** Half of each worker's link. Its neighbour's part meets a host's shaper, and the outsider's only the switch. */
const INTERFERENCE = WORKERS.flatMap((dst, at) =>
  [WORKERS.at(at - 1)!, OUTSIDER].map((src): TrafficFlow => {
    const rateBps = (LINK_MBPS * 1e6) / 4;
    return { id: `${src} ${dst}`, src, dst, protocol: 'udp', port: 7946, rateBps };
  }),
);

/** The first is the baseline. */
const CONDITIONS = [
  { name: 'Alone', policy: BEST_EFFORT, flows: [], paperSeconds: 466 },
  { name: 'Under UDP', policy: BEST_EFFORT, flows: INTERFERENCE, paperSeconds: 558 },
  {
    name: 'Under UDP, 90 % guaranteed',
    policy: GUARANTEED,
    flows: INTERFERENCE,
    paperSeconds: 500,
  },
  { name: 'Alone, 90 % guaranteed', policy: GUARANTEED, flows: [] },
];

/** Serves a partition to whoever connects. On each line of input, fetches one from every peer. */
function worker({ port, bytes, peers }: { port: number; bytes: number; peers: string[] }): void {
  const net = process.getBuiltinModule('node:net');
  const partition = Buffer.alloc(bytes);
  const fetchFrom = async (peer: string): Promise<number> => {
    let received = 0;
    for await (const chunk of net.connect(port, peer)) received += chunk.length;
    return received;
  };
  net.createServer((socket) => socket.end(partition)).listen(port, () => console.log('ready'));
  process.stdin.on('data', async () => {
    const sizes = await Promise.all(peers.map(fetchFrom));
    console.log(sizes.reduce((sum, size) => sum + size));
  });
}

/** Seconds until the last worker has its last byte. */
async function shuffle(workers: Ask[]): Promise<number> {
  const { ms, result } = await timed(() => Promise.all(workers.map((ask) => ask('fetch'))));
  if (result.some((bytes) => Number(bytes) !== PARTITION_BYTES * (WORKERS.length - 1)))
    throw new Error(`the workers fetched ${result.join(', ')} bytes`);
  return ms / 1000;
}

export function benchShuffle(): Promise<Table> {
  return Testbed.measure([...WORKERS, OUTSIDER], async (bed) => {
    const workers = await Promise.all(
      WORKERS.map((host) => {
        const peers = WORKERS.filter((other) => other !== host).map((other) => bed.ipOf(other));
        return bed.start(host, worker, { port: PORT, bytes: PARTITION_BYTES, peers });
      }),
    );
    const runs = await interleave(ROUNDS, CONDITIONS, async ({ policy, flows }) => {
      await bed.deploy(policy);
      for (const flow of flows) await bed.lab.startTraffic(flow);
      if (flows.length > 0) await sleep(SETTLE_MS);
      const before = await bed.deliveredBytes('background');
      const seconds = await shuffle(workers);
      const udpBytes = (await bed.deliveredBytes('background')) - before;
      for (const { id } of flows) await bed.lab.stopTraffic(id);
      return { seconds, udpMbps: (udpBytes * 8) / seconds / 1e6 / WORKERS.length };
    });
    const seconds = runs.map((own) => own.map((run) => run.seconds));
    return {
      header: [
        'Shuffle',
        'Seconds',
        'Against alone',
        'UDP to each, Mbit/s',
        "The paper's job",
        'Against alone',
      ],
      rows: CONDITIONS.map(({ name, paperSeconds }, at) => [
        name,
        formatSpread(seconds[at], 2),
        (median(seconds[at]) / median(seconds[0])).toFixed(2),
        median(runs[at].map(({ udpMbps }) => udpMbps)).toFixed(1),
        ...(paperSeconds
          ? [`${paperSeconds} s`, (paperSeconds / CONDITIONS[0].paperSeconds!).toFixed(2)]
          : ['', '']),
      ]),
    };
  });
}

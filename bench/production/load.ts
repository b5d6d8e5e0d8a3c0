import { setTimeout as sleep } from 'node:timers/promises';
import { io } from 'socket.io-client';
import type { Example, Network } from '@/lib/api/types';
import { Server } from '../deploy/server';
import { formatMs, type Table, timed } from '../measure';
import { fatTreeWorkload } from '../workloads';

const BROWSERS = 100;
const PHASE_SECONDS = 30;
const READS_PER_SECOND = 20;

/** The campus on the simulator, with its traffic. */
async function runCampus(server: Server): Promise<string> {
  const { examples } = await server.call<{ examples: Example[] }>('GET', 'examples');
  const { id } = await server.call<Network>('POST', 'networks', { exampleId: 'stanford' });
  const path = `networks/${id}`;
  await server.watch(id);
  const compilationId = (await server.compile(path)).id;
  await server.call('POST', `${path}/deployments`, { compilationId, target: 'simulator' });
  await server.until<Network>(path, ({ live }) => live !== null);
  for (const flow of examples.find((one) => one.id === 'stanford')!.traffic) {
    await server.call('POST', `${path}/traffic`, flow);
  }
  return id;
}

/** Reads are sent on a steady beat, so that a stall counts for each read that it would have met. */
async function readFor(server: Server, id: string, seconds: number): Promise<number[]> {
  const own = ['', '/policy', '/deployments', '/alerts', '/audit'];
  const reads: Promise<{ ms: number }>[] = [];
  const began = performance.now();
  for (let sent = 0; sent < seconds * READS_PER_SECOND; sent++) {
    await sleep(began + (sent * 1000) / READS_PER_SECOND - performance.now());
    const rests = [...own, `/samples?since=${Date.now() - 10_000}`];
    const paths = ['networks', ...rests.map((rest) => `networks/${id}${rest}`)];
    reads.push(timed(() => server.call('GET', paths[sent % paths.length])));
  }
  return (await Promise.all(reads)).map(({ ms }) => ms).sort((a, b) => a - b);
}

export async function benchLoad(): Promise<Table> {
  const server = await Server.start();
  const sockets = [];
  try {
    const id = await runCampus(server);
    const { topology, policy } = fatTreeWorkload(14, 480, 0.92, false);
    const large = await server.call<Network>('POST', 'networks', {
      name: 'large',
      topology,
      policy,
    });
    const counts = { samples: 0, compiles: 0 };
    const rows: string[][] = [];
    const measure = async (title: string): Promise<void> => {
      Object.assign(counts, { samples: 0, compiles: 0 });
      const times = await readFor(server, id, PHASE_SECONDS);
      const ranks = [0.5, 0.95, 0.99, 1].map((share) => times[Math.ceil(share * times.length) - 1]);
      const tallies = [counts.samples, counts.compiles].map((count) => count.toLocaleString('en'));
      rows.push([title, ...ranks.map(formatMs), ...tallies]);
    };

    await readFor(server, id, 5);
    await measure('Nothing else, as a baseline');

    for (let count = 0; count < BROWSERS; count++) {
      const options = { transports: ['websocket'], extraHeaders: server.headers, forceNew: true };
      const socket = io(server.url, options).on('sample', () => counts.samples++);
      sockets.push(socket);
      await socket.emitWithAck('watch', id);
    }
    await measure(`${BROWSERS} sockets`);

    let isOver = false;
    const compiling = (async () => {
      for (; !isOver; counts.compiles++) {
        await server.compile(`networks/${large.id}`, { objective: 'min-max-ratio' });
      }
    })();
    await measure(`${BROWSERS} sockets and a large compile`);
    isOver = true;
    await compiling;
    const header = ['Beside the reads', 'Median', '95th', '99th', 'Slowest'];
    return { header: [...header, 'Samples heard', 'Compiles ended'], rows };
  } finally {
    for (const socket of sockets) socket.close();
    await server.stop();
  }
}

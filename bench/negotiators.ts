import { setTimeout as sleep } from 'node:timers/promises';
import type { AllocationHistory } from '@/lib/api/allocations';
import type { DeploymentDetail } from '@/lib/api/deployments';
import type { Compilation, Network, Traffic } from '@/lib/api/types';
import { labNeeds } from '@/lib/lab';
import { Server } from './deploy/server';
import { formatMs, median, type Table } from './measure';
import { complete } from './topologies';

const RUNS = 5;
const PATIENCE_MS = 20_000;
const SENDERS = ['h1', 'h2', 'h3'];
const DEMANDS = [10, 40, 40];
/** How close each sender's use must be, in Mbit/s. */
const TOLERANCE = 2;

const topology = complete(
  [
    ...SENDERS.map((name) => ({ name, kind: 'host' as const })),
    { name: 'sink', kind: 'host', ip: '10.0.9.1' },
    { name: 's1', kind: 'switch' },
  ],
  [...SENDERS, 'sink'].map((a) => ({ a, b: 's1', capacityBps: 100e6 })),
);
const policy = '[ up : ip.dst = 10.0.9.1 -> .* ; rest : true -> .* ], max(up, 60Mbps)';

/** Milliseconds from the start of `act` to the end of the first second in which they use this much. */
async function timeToUse(
  server: Server,
  path: string,
  mbps: number[],
  act: () => Promise<unknown>,
) {
  // So that runs fall at all points between two samples.
  await sleep(1000 * Math.random());
  const start = Date.now();
  await act();
  while (Date.now() - start < PATIENCE_MS) {
    await sleep(250);
    const history = await server.call<AllocationHistory>(
      'GET',
      `${path}/allocations?since=${start}`,
    );
    const settled = history.samples.find(({ nodes: [{ members }] }) =>
      members.every(
        ({ usedBps }, at) => usedBps !== null && Math.abs(usedBps / 1e6 - mbps[at]) <= TOLERANCE,
      ),
    );
    if (settled) return settled.at - start;
  }
  throw new Error(`the senders did not settle at ${mbps.join(', ')} Mbit/s`);
}

async function measure(server: Server): Promise<Map<string, number[]>> {
  const { id } = await server.call<Network>('POST', 'networks', {
    name: 'bench',
    topology,
    policy,
  });
  const path = `networks/${id}`;
  await server.watch(id);
  const { id: compilationId } = await server.call<Compilation>('POST', `${path}/compilations`);
  await server.until<Compilation>(
    `${path}/compilations/${compilationId}`,
    ({ report }) => !!report,
  );
  await server.call<DeploymentDetail>('POST', `${path}/deployments`, {
    compilationId,
    target: 'lab',
  });
  await server.until<Network>(path, ({ live }) => live !== null);

  const send = (at: number) => {
    const flow = { src: SENDERS[at], dst: 'sink', protocol: 'tcp', port: 443 };
    return server.call<Traffic>('POST', `${path}/traffic`, { ...flow, rateBps: DEMANDS[at] * 1e6 });
  };
  const setScheme = (scheme: string) => server.call('PATCH', `${path}/stance`, { scheme });
  const declare = (mbps: number[]) => {
    const demands = mbps.map((one, at) => ({ statement: 'up', src: SENDERS[at], bps: one * 1e6 }));
    return server.call('PUT', `${path}/demands`, { demands });
  };
  const times = new Map<string, number[]>();
  const time = async (what: string, mbps: number[], act: () => Promise<unknown>) =>
    times.set(what, [...(times.get(what) ?? []), await timeToUse(server, path, mbps, act)]);

  await send(0);
  await send(1);
  let third = await send(2);
  for (let run = 0; run < RUNS; run++) {
    // The even split has been in force for two samples when this ends.
    await setScheme('fixed');
    await sleep(2500);
    await time('Max-min is turned on', [10, 25, 25], () => setScheme('max-min'));
    await time('One of the 40s stops', [10, 40, 0], () =>
      server.call('DELETE', `${path}/traffic/${third.id}`),
    );
    await time('It starts again', [10, 25, 25], async () => (third = await send(2)));
    await timeToUse(server, path, [10, 40, 10], () => declare([10, 40, 10]));
    await time('10, 40 and 40 are declared', [10, 25, 25], () => declare(DEMANDS));
    await declare([]);
  }
  return times;
}

export async function benchNegotiators(): Promise<Table> {
  const needs = await labNeeds();
  if (needs.length > 0) return { skipped: `the lab needs ${needs.join(', ')}` };
  const server = await Server.start();
  try {
    return {
      header: ['Settled after', 'Target', 'Runs', 'Median', 'Slowest'],
      rows: Array.from(await measure(server), ([what, times]) => [
        ...[what, '5 s', String(times.length)],
        ...[median(times), Math.max(...times)].map(formatMs),
      ]),
    };
  } finally {
    await server.stop();
  }
}

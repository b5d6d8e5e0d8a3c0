import { setTimeout as sleep } from 'node:timers/promises';
import type { Deployment } from '@/lib/api/deployments';
import type { History } from '@/lib/api/telemetry';
import type { Network } from '@/lib/api/types';
import { Server } from '../deploy/server';
import { formatMs, type Table, timed } from '../measure';
import { fatTreeWorkload } from '../workloads';
import { StandIns } from './stand-ins';
import { cpuSeconds, memoryMiB } from './usage';

/** Rows of the paper's table. */
const TREES = [
  [8, 90],
  [14, 480],
];
const DEPLOY_PATIENCE_SECONDS = 300;
const SETTLE_SECONDS = 20;
/** Long enough for two readings of drift, and a step of each resolution of history. */
const SECONDS = 60;
const PARTS = ['web', 'deployer', 'postgres'] as const;

async function measure(server: Server, k: number, hosts: number): Promise<string[]> {
  const { topology, policy, guarantees } = fatTreeWorkload(k, hosts, 'loose', false);
  const { id } = await server.call<Network>('POST', 'networks', { name: 'tree', topology, policy });
  const path = `networks/${id}`;
  const compilationId = (await server.compile(path)).id;
  const agents = new StandIns(topology);
  try {
    await agents.enrol(server, id);
    const deployed = await timed(async () => {
      const request = { compilationId, target: 'live' };
      let deployment = await server.call<Deployment>('POST', `${path}/deployments`, request);
      const deadline = Date.now() + 1000 * DEPLOY_PATIENCE_SECONDS;
      while (deployment.state !== 'live') {
        if (Date.now() > deadline) throw new Error(`The deployment is still ${deployment.state}.`);
        if (deployment.state === 'failed') throw new Error(deployment.error!);
        await sleep(250);
        deployment = await server.call('GET', `${path}/deployments/${deployment.id}`);
      }
    });
    await agents.send(guarantees);
    await sleep(1000 * SETTLE_SECONDS);

    const pids = PARTS.map((part) => server.pidOf(part));
    const [since, before] = [Date.now(), pids.map(cpuSeconds)];
    await sleep(1000 * SECONDS);
    const cores = pids.map((pid, at) => (cpuSeconds(pid) - before[at]) / SECONDS);
    const used = pids.map((pid, at) => `${cores[at].toFixed(2)}, ${memoryMiB(pid).toFixed(0)} MiB`);
    const { samples } = await server.call<History>('GET', `${path}/samples?since=${since}`);
    const whole = samples.filter(
      ({ at, links }) =>
        at >= since && at < since + 1000 * SECONDS && links.every(({ abBps }) => abBps !== null),
    );
    return [
      ...[topology.nodes.length, guarantees.length].map((count) => count.toLocaleString('en')),
      ...[formatMs(deployed.ms), `${whole.length} of ${SECONDS}`, ...used],
    ];
  } finally {
    agents.close();
  }
}

/** What the server spends on a network of live devices. */
export async function benchDevices(): Promise<Table> {
  if (process.platform !== 'linux') return { skipped: "it reads Linux's /proc" };
  const rows: string[][] = [];
  for (const [k, hosts] of TREES) {
    const server = await Server.start();
    rows.push(await measure(server, k, hosts).finally(() => server.stop()));
  }
  const header = ['Devices', 'Guarantees', 'First deploy', 'Whole samples'];
  return { header: [...header, 'Web', 'Deployer', 'Postgres'], rows };
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { DeploymentDetail } from '@/lib/api/deployments';
import type { Compilation, Network } from '@/lib/api/types';
import { createLab, labNeeds } from '@/lib/lab';
import { formatMs, median, type Table, timed } from '../measure';
import { fatTree } from '../topologies';
import { type Guarantee, policyOf, somePairs } from '../workloads';
import { Server } from './server';
import { labOf, startStream } from './stream';

const RUNS = 5;
/** These are short, and so more easily disturbed. */
const RATE_RUNS = 15;
/** So that one run's aftermath is not counted in the next. */
const REST_MS = 300;

const topology = fatTree(4, 16);
const [first, ...others] = somePairs(topology);
const across = { ...first, name: 'watched', src: hostOn('edge0'), dst: hostOn('edge7') };
const guarantees = [across, ...others.filter(({ src }) => src !== across.src)];

function hostOn(edge: string) {
  const attached = topology.links.flatMap(({ a, b }) => (a === edge ? b : b === edge ? a : []));
  return topology.nodes.find(({ name, kind }) => kind === 'host' && attached.includes(name))!;
}

class Operator {
  constructor(
    private readonly server: Server,
    private readonly path: string,
  ) {}

  async compile(wanted: Guarantee[]): Promise<string> {
    const { server, path } = this;
    const baseRevision = (await server.call<Network>('GET', path)).policy.revision;
    await server.call('PUT', `${path}/policy`, { text: policyOf(wanted), baseRevision });
    const { id } = await server.call<Compilation>('POST', `${path}/compilations`);
    await server.until<Compilation>(`${path}/compilations/${id}`, ({ state }) => state === 'done');
    return id;
  }

  /** Milliseconds from the request until a client has read that it is live. */
  async deploy(compilationId: string): Promise<number> {
    const { server, path } = this;
    await sleep(REST_MS);
    const { ms, result } = await timed(async () => {
      const request = { compilationId, target: 'lab' };
      const { id } = await server.call<DeploymentDetail>('POST', `${path}/deployments`, request);
      return server.until<DeploymentDetail>(`${path}/deployments/${id}`, (one) => !!one.endedAt);
    });
    if (result.state !== 'live') throw new Error(result.error!);
    if (result.devices.length === 0) throw new Error('a deployment changed nothing');
    return ms;
  }

  /** Fails one link of the watched path, by its place in the path, and mends it afterwards. */
  async fail(hop: number, gap: Promise<number>): Promise<number> {
    const { server, path } = this;
    const live = (await server.call<Network>('GET', path)).live!;
    const running = `${path}/compilations/${live.replan?.compilationId ?? live.compilationId}`;
    const { report } = await server.call<Compilation>('GET', running);
    const link = report!.guaranteed.find(({ statement }) => statement === across.name)!.links[hop];
    const set = async (up: boolean): Promise<void> => {
      await server.call('PUT', `${path}/links/${link}`, { up });
      const planned = up ? 0 : 1;
      await server.until<Network>(path, (now) => now.live!.replan?.downLinks.length === planned);
    };
    await sleep(REST_MS);
    await set(false);
    const ms = await Promise.race([gap, sleep(5000, NaN)]);
    if (Number.isNaN(ms)) throw new Error('the traffic did not stop and come back');
    await set(true);
    return ms;
  }
}

async function repeat(runs: number, work: (run: number) => Promise<number>): Promise<number[]> {
  const times: number[] = [];
  while (times.length < runs) times.push(await work(times.length));
  return times;
}

async function bringUp(): Promise<number> {
  const { ms, result } = await timed(() => createLab(`bench-${process.pid}`, topology));
  await result.close();
  return ms;
}

async function measure(server: Server): Promise<[string, string, number[]][]> {
  const { id } = await server.call<Network>('POST', 'networks', { name: 'bench', topology });
  await server.watch(id);
  const operator = new Operator(server, `networks/${id}`);
  const firstDeploy = await operator.deploy(await operator.compile(guarantees));
  const stream = await startStream(labOf(server.process.pid!), topology, across.src, across.dst);
  try {
    const failures = await repeat(RUNS, (run) => operator.fail(1 + (run % 4), stream.nextGap()));
    const rates = await repeat(RATE_RUNS, async (run) => {
      const faster = { ...across, bps: across.bps * (run % 2 === 0 ? 2 + run : 1) };
      return operator.deploy(await operator.compile(guarantees.with(0, faster)));
    });
    const paths = await repeat(RUNS, async (run) => {
      const pinned = guarantees.map((one) => ({ ...one, path: `.* core${run % 4} .*` }));
      return operator.deploy(await operator.compile(pinned));
    });
    return [
      ['First deploy, with the bring-up', '', [firstDeploy]],
      ['Deploy to live: every guarantee moves', '2 s', paths],
      ['Deploy to live: one rate changes', '200 ms', rates],
      ['Traffic back after a link fails', '1 s', failures],
    ];
  } finally {
    stream.stop();
  }
}

export async function benchDeploy(): Promise<Table> {
  const needs = await labNeeds();
  if (needs.length > 0) return { skipped: `the lab needs ${needs.join(', ')}` };
  const server = await Server.start();
  try {
    const alone = await repeat(3, bringUp);
    const rows = [["The lab's bring-up alone", '', alone] as const, ...(await measure(server))];
    return {
      header: ['What', 'Target', 'Runs', 'Median', 'Slowest'],
      rows: rows.map(([what, target, times]) => [
        ...[what, target, String(times.length)],
        ...[median(times), Math.max(...times)].map(formatMs),
      ]),
    };
  } finally {
    await server.stop();
  }
}

import { once } from 'node:events';
import { request as openRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { requireLab } from '@/lib/lab/testing/harness';
import { startLiveDiamond } from './deployer/testing/live-diamond';
import { addAccount, PASSWORD, tokenIn } from './testing/accounts';
import { clientOf } from './testing/client';
import { logOf, startCluster } from './testing/cluster';
import { guaranteeing, hardProblem, WEB } from './testing/networks';
import { build, eventually, merlin, temporaryFolder } from './testing/processes';

const canRun = await requireLab();

// The cases run in order, on one cluster with real agents on Open vSwitch.
const dataDir = temporaryFolder(afterAll);
const cleanUps = [];
let cluster, live, simulated;

beforeAll(async () => {
  if (!canRun) return;
  build('node', 'pages');
  cluster = await startCluster(dataDir, cleanUps);
  vi.stubEnv('DATABASE_URL', cluster.databaseUrl);
  live = await startLiveDiamond(cluster, cleanUps);
  simulated = await cluster.createNetwork();
}, 600_000);
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

const rowsOf = async (sql, ...values) => (await cluster.pool.query(sql, values)).rows;
const writesOf = (agent) => logOf(live.agents[agent], 'set a node');

async function metricsOf({ url }) {
  const text = await (await fetch(`${url}/metrics`, { headers: cluster.headers })).text();
  const lines = [...text.matchAll(/^(merlin_\S+) (\S+)$/gm)];
  return Object.fromEntries(lines.map(([, name, value]) => [name, Number(value)]));
}

it('tells the browsers and the metrics of every web process', async () => {
  const webs = cluster.living('web');
  const heard = await Promise.all(
    webs.map(({ url }) => clientOf(url, cluster.headers).network(simulated.id).watch()),
  );
  await simulated.deploy();
  await simulated.send(WEB);
  for (const [at, web] of webs.entries()) {
    await eventually(() => expect(heard[at].sample.length).toBeGreaterThan(1));
    expect(heard[at].changed).not.toEqual([]);
    await clientOf(web.url, cluster.headers).call('GET', `${simulated.path}/alerts`);
    expect(await metricsOf(web)).toMatchObject({
      'merlin_processes{kind="worker"}': 2,
      'merlin_processes{kind="deployer"}': 2,
      'merlin_deployments{state="live"}': 2,
      'merlin_agents{state="online"}': 3,
      'merlin_compilation_duration_seconds_count{outcome="optimal"}': 3,
      'merlin_deployment_duration_seconds_count{outcome="live"}': 2,
      'merlin_http_request_duration_seconds_count{method="GET",route="/api/v1/networks/:id/alerts",status="200"}': 1,
      merlin_networks_unowned: 0,
      merlin_sockets: 1,
    });
    expect((await fetch(`${web.url}/metrics`)).status).toBe(401);
    for (const method of ['GET', 'OPTIONS']) await fetch(`${web.url}/api/v1/made-up`, { method });
    expect(Object.keys(await metricsOf(web)).join()).not.toContain('made-up');
  }
});

/** Saves, compiles and deploys until it is stopped. It notes only what the server acknowledged. */
function startPipeline(network) {
  const acknowledged = { policies: [], compilations: [], deployments: [] };
  let isStopped = false;
  // What a killed web process never answered may or may not have been stored.
  const ask = (method, path, body?) =>
    cluster.call(method, network.path + path, body).catch((error) => {
      if (!(error instanceof TypeError)) throw error;
    });

  async function round(text) {
    const baseRevision = (await ask('GET', '/policy'))?.revision;
    const saved = baseRevision && (await ask('PUT', '/policy', { text, baseRevision }));
    if (!saved) return;
    acknowledged.policies.push({ revision: saved.revision, text });
    const compilationId = (await ask('POST', '/compilations'))?.id;
    if (!compilationId) return;
    acknowledged.compilations.push(compilationId);
    await network.until({ state: 'done' }, `/compilations/${compilationId}`);
    const deployed = await ask('POST', '/deployments', { compilationId, target: 'simulator' });
    if (!deployed) return;
    acknowledged.deployments.push(deployed.id);
    await network.until({ state: 'live' }, `/deployments/${deployed.id}`);
  }

  const ended = (async () => {
    for (let mbps = 1; !isStopped; mbps += 0.01) await round(guaranteeing(mbps.toFixed(2)));
  })();
  return {
    network,
    acknowledged,
    async deployMore() {
      const before = acknowledged.deployments.length;
      const more = () => expect(acknowledged.deployments.length).toBeGreaterThan(before);
      await Promise.race([ended, eventually(more, 60_000)]);
    },
    stop: () => ((isStopped = true), ended),
  };
}

it('loses no job or write, and applies nothing twice, when one of each is killed under load', async () => {
  const networks = await Promise.all([0, 1].map(() => cluster.createNetwork()));
  const hard = await cluster.createNetwork(hardProblem());
  const earlierWrites = writesOf('s4').length;
  const held = await live.holdAt('switching');
  const pipelines = networks.map(startPipeline);
  await Promise.all(pipelines.map((one) => one.deployMore()));
  const job = await hard.startCompile({ objective: 'min-max-ratio', timeLimitSeconds: 3, gap: 0 });

  const [web] = cluster.living('web');
  const victims = [web, await cluster.holderOf(live.network.id), await cluster.holderOf(job.id)];
  await Promise.all(victims.map((one) => one.stop('SIGKILL')));
  live.thaw(held.holder);
  await Promise.all(pipelines.map((one) => one.deployMore()));
  await Promise.all(pipelines.map((one) => one.stop()));

  await hard.until({ state: 'done' }, `/compilations/${job.id}`);
  const finished = (worker) => logOf(worker).filter((line) => line.compilationId === job.id);
  expect(finished(victims[2])).toEqual([]);
  await eventually(() => expect(finished(cluster.living('worker')[0])).toHaveLength(1));

  const timesLive = async (id) =>
    (await rowsOf(`SELECT action FROM "AuditEntry" WHERE "deploymentId" = $1`, id)).filter(
      ({ action }) => action === 'deployment.live',
    ).length;
  for (const { network, acknowledged } of pipelines) {
    for (const { revision, text } of acknowledged.policies)
      expect(await network.get(`/policy?revision=${revision}`)).toMatchObject({ revision, text });
    for (const id of acknowledged.compilations)
      expect((await network.get(`/compilations/${id}`)).report.status).toBe('optimal');
    for (const id of acknowledged.deployments) expect(await timesLive(id)).toBe(1);
  }

  // The update that was cut short goes on, and the switch meets each of its stages once.
  await live.network.until({ live: { id: held.id }, devices: { behind: [] } });
  expect(await timesLive(held.id)).toBe(1);
  await live.expectOneVersion();
  expect(await live.crossed()).toEqual({ s2: false, s3: false, [held.to]: true });
  const writes = writesOf('s4').slice(earlierWrites);
  const stages = writes.map(({ digest }) => digest).filter((one, at, all) => one !== all[at - 1]);
  expect(stages).toEqual([...new Set(stages)]);
  expect(new Set(writes.map(({ epoch }) => epoch)).size).toBe(2);

  await Promise.all([cluster.start('web', web.port), cluster.start('deployer')]);
});

it('keeps a frozen owner off the devices once another has taken its network', async () => {
  const held = await live.holdAt('preparing');
  const owner = await cluster.holderOf(live.network.id);
  process.kill(owner.pid, 'SIGSTOP');
  // This is what Postgres does at the end of the lease.
  await rowsOf(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
     WHERE pid = $1 OR (application_name = $2 AND state = 'idle in transaction')`,
    ...[owner.backendPid, owner.name],
  );
  live.thaw(held.holder);
  await live.network.until({ live: { id: held.id } });
  await live.deploy(held.from);
  const written = Object.keys(live.agents).map(writesOf);

  process.kill(owner.pid, 'SIGCONT');
  await eventually(() => expect(logOf(owner, 'the database is back')).toHaveLength(1));
  const newest = written.flat().reduce((most, { epoch }) => Math.max(most, epoch), 0);
  const since = Object.keys(live.agents).flatMap((name, at) =>
    writesOf(name).slice(written[at].length),
  );
  expect(since.filter(({ epoch }) => epoch < newest)).toEqual([]);
  await live.expectOneVersion();
  expect(await live.waypoint()).toBe(held.from);
});

it("lets a tenant's one change pass another's long queue", async () => {
  const network = await cluster.createNetwork({ policy: '[ all : true -> .* ], max(all, 9Mbps)' });
  const grant = (name, { email }, predicate) => ({
    name,
    ownerEmail: email,
    predicate,
    share: 0.1,
  });
  const tenants = [];
  for (const [name, protocol] of Object.entries({ heavy: 'tcp', light: 'udp' })) {
    const account = await addAccount(cluster.url, cluster.administrator, 'tenant', name);
    const own = grant(name, account, `ip.proto = ${protocol}`);
    const { id } = await cluster.call('POST', `${network.path}/delegations`, own);
    const client = clientOf(cluster.url, { cookie: account.cookie });
    const beneath = (port) => grant(`${name}${port}`, account, `${protocol}.dst = ${port}`);
    tenants.push((port) => client.call('POST', `delegations/${id}/delegations`, beneath(port)));
  }
  const waiting = (count) =>
    eventually(async () => expect(await rowsOf('SELECT FROM "Proposal"')).toHaveLength(count));

  // With the network's lock held here, no worker begins until all are waiting.
  const holder = await cluster.pool.connect();
  await holder.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [`tree ${network.id}`]);
  const asked = [1, 2, 3, 4].map(tenants[0]);
  await waiting(4);
  asked.push(tenants[1](5));
  await waiting(5);
  holder.release(true);
  await Promise.all(asked);
  const made = await rowsOf(
    'SELECT name FROM "Delegation" WHERE "parentId" IS NOT NULL ORDER BY sequence',
  );
  expect(made.findIndex(({ name }) => name === 'light5')).toBe(1);
});

it('says that the database is away, and carries on when it is back', async () => {
  const [{ url }] = cluster.living('web');
  const statusOf = async (path) => (await fetch(url + path)).status;
  const running = cluster.everyone.filter(({ isAlive }) => isAlive);
  const doctor = async () => {
    const env = { DATABASE_URL: cluster.wire.url };
    const { status, stdout } = await merlin(['doctor', '--json'], env).ended;
    return { status, ...Object.fromEntries(JSON.parse(stdout).checks.map((c) => [c.name, c])) };
  };

  const waypoint = await live.waypoint();
  const hard = await cluster.createNetwork(hardProblem());
  const job = await hard.startCompile({ objective: 'min-max-ratio', timeLimitSeconds: 2, gap: 0 });
  await cluster.holderOf(job.id);
  const before = cluster.request('GET', simulated.path);
  cluster.wire.cut();
  const away = { code: 'not_ready', message: expect.stringContaining('cannot reach its database') };
  for (const asking of [before, cluster.request('GET', simulated.path)])
    expect(await asking).toEqual({ status: 503, body: { error: away } });
  await eventually(async () => expect(await statusOf('/readyz')).toBe(503));
  expect([await statusOf('/livez'), await statusOf('/api/v1/health')]).toEqual([200, 503]);
  const page = await fetch(url, { headers: { accept: 'text/html' } });
  expect(await page.text()).toContain('<h1>Merlin cannot reach its database');
  const upgrade = { headers: { connection: 'upgrade', upgrade: 'websocket' } };
  const [refusal] = await once(openRequest(`${url}/socket.io/`, upgrade).end(), 'response');
  expect(refusal.resume().statusCode).toBe(503);
  expect(await doctor()).toMatchObject({ status: 1, database: { status: 'error' } });
  expect(await live.crossed()).toMatchObject({ [waypoint]: true });

  cluster.wire.mend();
  await eventually(async () => {
    for (const web of cluster.living('web'))
      expect(await metricsOf(web)).toMatchObject({ 'merlin_agents{state="online"}': 3 });
  });
  const events = await simulated.watch();
  await simulated.setPolicy(guaranteeing(12));
  await simulated.deploy();
  await eventually(() => expect(events.sample).not.toEqual([]));
  await live.deploy(waypoint === 's2' ? 's3' : 's2');
  await live.expectOneVersion();
  expect(await doctor()).toMatchObject({
    status: 0,
    work: { status: 'ok', message: 'workers: 1; deployers: 2' },
  });
  await hard.until({ state: 'done' }, `/compilations/${job.id}`);
  expect(running.filter(({ isAlive }) => !isAlive)).toEqual([]);
});

it('answers the request in hand at a shutdown, and has logged no secret', async () => {
  const { key } = await cluster.call('POST', 'keys', { name: 'pipeline' });
  const { path } = await cluster.call('POST', 'invitations', { email: 'z@z.org', role: 'viewer' });
  const [web] = cluster.living('web');
  expect(await (await fetch(web.url + path)).text()).toContain('z@z.org');
  const headers = { authorization: `Bearer ${key}`, expect: '100-continue' };
  const slow = openRequest(`${web.url}/api/v1/${simulated.path}`, { method: 'PATCH', headers });
  await once(slow, 'continue');

  const ends = cluster.everyone.filter(({ isAlive }) => isAlive).map((one) => one.stop());
  await eventually(() => expect(fetch(`${web.url}/readyz`)).rejects.toThrow());
  await sleep(200);
  const [answer] = await once(slow.end('{"name":"last"}'), 'response');
  expect(answer.resume().statusCode).toBe(200);
  expect((await Promise.all(ends)).map(({ status }) => status)).toEqual([0, 0, 0, 0, 0]);

  const logged = JSON.stringify(cluster.everyone.map((one) => logOf(one)));
  expect(logged).toContain('"route":"page"');
  const cookie = cluster.headers.cookie.split('=')[1].slice(0, 32);
  for (const secret of [key, tokenIn(path), PASSWORD, cookie, new URL(cluster.wire.url).password])
    expect(logged).not.toContain(secret);
});

import { randomUUID } from 'node:crypto';
import { expect, it, onTestFinished } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { shareDatabase } from '@/worker/testing/database';
import { TOPOLOGY } from '@/worker/testing/networks';
import { eventually } from '@/worker/testing/processes';
import { enqueue } from '../compile-jobs';
import { connect } from '../connection';
import { database } from '../database';
import { requestDeployment } from '../deployment-requests';
import { pack } from '../documents';
import { createNetwork } from '../networks';
import { startPruning } from '.';
import { pruneExpired } from './expired';
import { pruneHistory } from './history';

shareDatabase();

const [MINUTE, HOUR, DAY] = [60_000, 3600_000, 86_400_000];
const ago = (ms) => new Date(Date.now() - ms);
const limits = { compilations: 2, automatic: 2, graceMs: HOUR };
const document = pack({});
const newNetwork = async () =>
  (await createNetwork({ name: 'test', topology: TOPOLOGY, policy: '' })).id;
const idsOf = (rows) => rows.map(({ id }) => id).sort();

const compilationOf = (networkId, more = {}) => ({
  ...{ id: randomUUID(), networkId, topologyRevision: 1, policyRevision: 1 },
  ...{ objective: 'shortest', timeLimitSeconds: 1, gap: 0, state: 'done', createdAt: ago(DAY) },
  report: pack({ status: 'optimal', unenforced: [] }),
  ...more,
});

/** Plays a network's life. Each row is told who made it, which the pruner has to work out. */
function playHistory(networkId, random) {
  const [compilations, runs] = [[], []];
  let live;
  function compile(maker, more) {
    const keptFrom = random.chance(0.7) ? (live?.replan ?? live?.of) : undefined;
    compilations.push({ maker, keptFrom, row: compilationOf(networkId, more) });
    return compilations.at(-1);
  }
  function deploy(maker, of, reason, isReplanned = random.chance(0.2)) {
    const run = { id: randomUUID(), maker, of, reason, state: 'failed' };
    if (maker === 'tenant') of.run = run;
    if (isReplanned) (run.replan = compile('deployer')).run = run;
    runs.push(run);
    if (random.chance(0.15)) return;
    if (live) live.state = 'superseded';
    (live = run).state = 'live';
  }
  for (let steps = random.between(5, 40); steps > 0; steps--) {
    const act = random.pick([
      'compile',
      'deploy',
      'return',
      'failure',
      'recovery',
      'refine',
      'refine',
    ]);
    if (act === 'compile' || compilations.length === 0) compile('operator');
    else if (act === 'deploy' || !live) deploy('operator', random.pick(compilations), 'deploy');
    else if (act === 'return') deploy('operator', random.pick(runs).of, 'return');
    else if (act === 'refine') deploy('tenant', compile('tenant', { forTenants: true }), 'deploy');
    else deploy('deployer', live.of, act, true);
  }
  for (const run of runs) if (random.chance(0.05)) run.state = random.pick(['pending', 'applying']);
  for (const each of compilations) {
    each.isYoung = random.chance(0.1);
    if (each.isYoung) each.row.createdAt = ago(MINUTE);
    each.study = random.pick(['queued', 'running', ...Array(20).fill('done')]);
    if (each.maker !== 'operator' || random.chance(0.7)) continue;
    each.row.state = random.pick(['queued', 'running', 'failed', 'cancelled']);
  }
  return { compilations, runs };
}

/** The rule as docs/data.md words it, applied until nothing changes. */
function survivors({ compilations, runs }) {
  const isEnded = ({ state }) => state === 'failed' || state === 'superseded';
  const isAmongLast = (one, all, count) => all.slice(-count).includes(one);
  const like = (one) => (other) => other.maker === one.maker;
  const kept = new Set();
  const keepsRun = (run) =>
    !isEnded(run) ||
    run.maker === 'operator' ||
    isAmongLast(run, runs.filter(isEnded).filter(like(run)), limits.automatic) ||
    compilations.some((each) => kept.has(each) && each.run === run);
  const keepsCompilation = (one) =>
    [one.row.state, one.study].some((state) => state === 'queued' || state === 'running') ||
    (one.maker === 'operator' &&
      (one.isYoung || isAmongLast(one, compilations.filter(like(one)), limits.compilations))) ||
    runs.some((run) => kept.has(run) && (run.of === one || run.replan === one)) ||
    runs.some((run) => !isEnded(run) && [run.of.keptFrom, run.replan?.keptFrom].includes(one)) ||
    compilations.some((it) => kept.has(it) && it.maker === 'operator' && it.keptFrom === one);
  for (let size = -1; size < kept.size;) {
    size = kept.size;
    for (const each of [...runs.filter(keepsRun), ...compilations.filter(keepsCompilation)]) {
      kept.add(each);
    }
  }
  return {
    compilations: idsOf(compilations.filter((each) => kept.has(each)).map(({ row }) => row)),
    deployments: idsOf(runs.filter((run) => kept.has(run))),
  };
}

async function store(networkId, { compilations, runs }) {
  await database().compilation.createMany({
    data: compilations.map(({ row, keptFrom }) => ({ ...row, keptFrom: keptFrom?.row.id })),
  });
  const parts = (more) => ({
    data: compilations.map((each) => ({ compilationId: each.row.id, ...more(each) })),
  });
  await database().compilationOutput.createMany(
    parts(() => ({ plan: document, configs: document })),
  );
  await database().study.createMany(
    parts(({ study }) => ({ kind: 'whatIf', timeLimitSeconds: 1, state: study })),
  );
  await database().deployment.createMany({
    data: runs.map(({ id, of, replan, reason, state }) => ({
      ...{ id, networkId, reason, state, target: 'simulator', actor: 'someone' },
      ...{ compilationId: of.row.id, replanId: replan?.row.id },
    })),
  });
}

it('keeps exactly what the rule names, when two prune at once', async () => {
  const removed = { compilations: 0, deployments: 0 };
  for (const seed of seeds(20)) {
    const networkId = await newNetwork();
    const history = playHistory(networkId, new Random(seed));
    await store(networkId, history);
    await Promise.all([1, 2].map(() => pruneHistory(networkId, { limits })));

    const [where, select] = [{ networkId }, { id: true }];
    const left = {
      compilations: idsOf(await database().compilation.findMany({ where, select })),
      deployments: idsOf(await database().deployment.findMany({ where, select })),
    };
    expect(left, `seed ${seed}`).toEqual(survivors(history));
    const outputs = await database().compilationOutput.count({ where: { compilation: where } });
    expect(outputs).toBe(left.compilations.length);
    removed.compilations += history.compilations.length - left.compilations.length;
    removed.deployments += history.runs.length - left.deployments.length;
  }
  expect(Math.min(removed.compilations, removed.deployments)).toBeGreaterThan(10);
});

/** Lines both up at the network's lock, each having looked at the compilation, and lets them go. */
async function race(order: ('deploy' | 'prune')[]) {
  const networkId = await newNetwork();
  const data = [1, 2, 3].map(() => compilationOf(networkId));
  await database().compilation.createMany({ data });
  const compilationId = data[0].id;
  const acts = {
    deploy: () => requestDeployment(networkId, { compilationId, target: 'simulator' }),
    prune: () => pruneHistory(networkId, { limits }),
  };
  const holder = await connect(process.env.DATABASE_URL);
  onTestFinished(() => holder.end());
  await holder.query('BEGIN');
  await holder.query('SELECT FROM "Network" WHERE id = $1 FOR UPDATE', [networkId]);
  const started = [];
  for (const name of order) {
    started.push(acts[name]().catch((error) => error));
    await eventually(async () => {
      const waiting = await holder.query('SELECT FROM pg_locks WHERE NOT granted');
      expect(waiting.rowCount).toBe(started.length);
    });
  }
  await holder.query('COMMIT');
  const results = await Promise.all(started);
  const deployments = await database().deployment.findMany({ where: { networkId } });
  return { results, deployments, compilationId };
}

it('spares a compilation whose deployment was asked for as it began', async () => {
  const { results, deployments, compilationId } = await race(['deploy', 'prune']);
  expect(results).toMatchObject([{ state: 'pending' }, 0]);
  expect(deployments).toMatchObject([{ compilationId }]);
});

it('never acknowledges a deployment of what it has just removed', async () => {
  const { results, deployments } = await race(['prune', 'deploy']);
  expect(results).toMatchObject([1, { code: 'not_found' }]);
  expect(deployments).toEqual([]);
});

it('removes what has expired, and nothing that is a minute short of that', async () => {
  const networkId = await newNetwork();
  const db = database();
  const { id: compilationId } = await db.compilation.create({ data: compilationOf(networkId) });
  const user = { name: 'A', email: 'a@example.org', role: 'viewer' };
  const { id: userId } = await db.user.create({ data: user });
  const sample = (step) => (at) => ({ networkId, step, at, entries: 1, document });
  const study = (kind, state) => (createdAt) => ({
    ...{ compilationId, kind, state, createdAt, timeLimitSeconds: 1 },
  });
  const agent = (credential) => (expiresAt) => ({
    ...{ networkId, expiresAt, nodes: document, tokenHash: randomUUID() },
    credentialHash: credential?.(),
  });
  const session = (expiresAt) => ({ id: randomUUID(), userId, token: randomUUID(), expiresAt });
  const proposal = { networkId, actor: '', dryRun: false, change: document };
  const cases = [
    ['sample', 10 * MINUTE, sample(1)],
    ['sample', 2 * HOUR, sample(10)],
    ['sample', 3 * DAY, sample(60)],
    ['allocationSample', 5 * MINUTE, sample(undefined)],
    ['study', HOUR, study('preview', 'done')],
    ['study', 30 * DAY, study('comparison', 'failed')],
    ['study', undefined, study('preview', 'queued')],
    ['agent', 7 * DAY, agent()],
    ['agent', undefined, agent(randomUUID)],
    ['session', 0, session],
    ['accountLink', 0, (expiresAt) => ({ tokenHash: randomUUID(), expiresAt })],
    ['rateWindow', 0, (endsAt) => ({ key: randomUUID(), count: 1, endsAt })],
    ['proposal', HOUR, (createdAt) => ({ ...proposal, createdAt })],
    ['socketAttachment', HOUR, (createdAt) => ({ createdAt, payload: document })],
  ];
  for (const [model, life, rowAt] of cases) {
    const ages = life === undefined ? [400 * DAY] : [life - MINUTE, life + MINUTE];
    const data = ages.map((age) => rowAt(ago(age)));
    const [young, old] = await db[model].createManyAndReturn({ data });
    await pruneExpired();
    const rows = await db[model].findMany();
    expect(rows, model).toContainEqual(young);
    expect(rows, model).not.toContainEqual(old);
  }

  const [waiting, dead] = [randomUUID(), randomUUID()];
  for (const id of [waiting, dead]) await enqueue(db, id);
  await db.$executeRaw`SELECT FROM graphile_worker.permanently_fail_jobs(
    ARRAY(SELECT id FROM graphile_worker.jobs WHERE key = ${dead}))`;
  await pruneExpired();
  expect(await db.$queryRaw`SELECT key FROM graphile_worker.jobs`).toEqual([{ key: waiting }]);
});

it('sweeps again and again, a long backlog too', async () => {
  const networkId = await newNetwork();
  await database().network.deleteMany({ where: { id: { not: networkId } } });
  onTestFinished(startPruning({ firstMs: 0, periodMs: 100 }));
  for (const length of [250, 1]) {
    const data = Array.from({ length }, () => compilationOf(networkId));
    await database().compilation.createMany({ data });
    await eventually(async () => {
      const left = await database().compilation.findMany({ where: { networkId } });
      expect(left).toHaveLength(20);
      expect(idsOf(left)).toEqual(expect.arrayContaining(idsOf(data.slice(-20))));
    });
  }
});

// `npx tsx worker/testing/stored-data/make.ts FOLDER` runs the examples on a server of its own, and
// keeps all that was stored. Once a folder is released it is never made again: add another beside it.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { EXAMPLES } from '@/examples';
import { readEntries } from '@/lib/store/backup/read-file';
import { ROOT } from '../../paths';
import { PASSWORD, tokenIn } from '../accounts';
import { build, eventually, merlin, temporaryFolder } from '../processes';
import { startServer } from '../server';
import { readAnswers } from './answers';
import { startMemoryAgent } from './memory-agent';

/** These hold something only for a moment. */
const FLEETING = ['Proposal', 'Proposal.answer', 'socket_io_attachments', 'Compilation.progress'];

async function open(server, exampleId) {
  const network = server.network((await server.call('POST', 'networks', { exampleId })).id);
  const example = EXAMPLES.find(({ id }) => id === exampleId);
  const post = (path, body?) => server.call('POST', `${network.path}/${path}`, body);
  const edit = (from, to) => network.setPolicy(example.policy.replace(from, to));
  return { ...network, example, post, edit };
}

/** Two revisions of each kind, studies, traffic, and a deployment to return to. */
async function guarantee(server) {
  const network = await open(server, 'guarantee');
  await network.deploy();
  const { topology } = (await network.get()).topology;
  topology.links[0].capacityBps *= 2;
  await server.call('PUT', `${network.path}/topology`, { topology, baseRevision: 1 });
  await network.edit('20Mbps)', '10Mbps)');
  const compilation = `compilations/${(await network.compile()).id}`;
  await network.get(`/${compilation}/preview?target=simulator`);
  const { compilationId } = await network.deploy();
  for (const flow of network.example.traffic) await network.send(flow);
  for (const study of ['what-if', 'comparison']) {
    await network.post(`compilations/${compilationId}/${study}`);
  }
  await network.until({ state: 'done' }, `/compilations/${compilationId}/what-if`);
  const alternatives = Array(3).fill({ state: 'done' });
  await network.until({ alternatives }, `/compilations/${compilationId}/comparison`);
  await network.post('drift/check');
  await network.until({ devices: { drift: { nodes: [] } } });
  await network.edit('20Mbps)', '20Gbps) # Trop élevé, 太高');
  await network.compile();
}

/** A failure that costs a guarantee, its alert, the recovery and a withdrawal. */
async function ring(server) {
  const network = await open(server, 'ring');
  await network.edit(/^min.*/m, 'min(voice, 25Mbps) and min(backup, 25Mbps)');
  await network.deploy();
  for (const flow of network.example.traffic) await network.send({ ...flow, rateBps: 25e6 });
  await server.call('PUT', `${network.path}/links/0`, { up: false });
  await eventually(async () => expect((await network.get('/alerts')).alerts).not.toEqual([]));
  await server.call('PUT', `${network.path}/links/0`, { up: true });
  await network.until({ live: { reason: 'recovery' } });
  await network.post('withdraw');
  await network.until({ deployment: { state: 'withdrawn' } });
}

/** Tenants under a negotiator. One has refined its paths, and another's refinement has fallen back. */
async function mmfs(server, owner) {
  const network = await open(server, 'mmfs');
  const { scheme, tenants } = network.example.sharing;
  const paths = [];
  for (const { demands, ...grant } of tenants) {
    const { id } = await network.post('delegations', { ...grant, ownerEmail: owner.email });
    paths.push(`delegations/${id}`);
    await owner.call('PUT', `delegations/${id}/demands`, { demands });
    await owner.call('PATCH', `delegations/${id}/stance`, { lends: true });
  }
  await server.call('PATCH', `${network.path}/stance`, { scheme });
  await network.deploy();
  const settled = () => network.until({ live: { state: 'live' } }, '/delegations');
  for (const [index, path, mbps] of [
    [0, '.* west .*', 40],
    [1, '.*', 34],
  ]) {
    const text = `[ bulk : ${tenants[index].predicate} -> ${path} ], max(bulk, ${mbps}Mbps)`;
    await owner.call('PUT', `${paths[index]}/refinement`, { text, baseRevision: 0 });
    await settled();
  }
  await server.call('PATCH', paths[1], { share: 0.3 });
  await settled();
  for (const flow of network.example.traffic) await network.send(flow);
  await eventually(async () =>
    expect((await network.get('/allocations')).samples.length).toBeGreaterThan(5),
  );
}

/** Live devices, with an update that failed and left nodes behind. */
async function sharing(server, stateDir) {
  const network = await open(server, 'sharing');
  const { topology } = (await network.get()).topology;
  const { token } = await network.post('agents', { nodes: topology.nodes.map(({ name }) => name) });
  const agent = await startMemoryAgent(server.url, topology, stateDir, { token });
  await network.deploy('live');
  agent.isBroken = true;
  await network.edit('60Mbps)', '30Mbps)');
  await network.post('deployments', {
    compilationId: (await network.compile()).id,
    target: 'live',
  });
  await network.until({ deployment: { state: 'failed' } });
  agent.close();
}

async function run(...args) {
  const { status, stderr } = await merlin(args).ended;
  expect(status, stderr).toBe(0);
}

/** The tables with no row, and the columns of documents that hold none. */
async function findUnfilled(backup) {
  const schema = readFileSync(join(ROOT, 'prisma/schema.prisma'), 'utf8');
  const documents = [...schema.matchAll(/^model (\w+) \{([^}]*)/gm)].flatMap(([, model, body]) =>
    Array.from(body.matchAll(/^ +(\w+) +Bytes\?/gm), ([, column]) => `${model}.${column}`),
  );
  const unfilled = new Set(documents);
  let table, columns;
  for await (const entry of readEntries(backup)) {
    if (entry.table) unfilled.add(({ table, columns } = entry).table);
    if (!Array.isArray(entry)) continue;
    unfilled.delete(table);
    entry.forEach((value, at) => value !== null && unfilled.delete(`${table}.${columns[at]}`));
  }
  return [...unfilled].filter((name) => !FLEETING.includes(name));
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('name a new folder for the fixture');
mkdirSync(folder);
build('node', 'pages');
const scratch = temporaryFolder((remove) => process.on('exit', remove));
const dataDir = join(scratch, 'data');
const server = await startServer(dataDir);
try {
  const tenant = await server.addUser('tenant', 'Tenant');
  for (const role of ['operator', 'viewer']) await server.addUser(role, role);
  const { key } = await server.call('POST', 'keys', { name: 'pipeline' });
  const invited = { email: 'invited@example.org', role: 'viewer' };
  const invitation = tokenIn((await server.call('POST', 'invitations', invited)).path);
  await Promise.all([
    ring(server),
    guarantee(server),
    sharing(server, join(folder, 'agent')),
    mmfs(server, tenant),
  ]);
  const answers = await readAnswers(server);
  const secrets = { password: PASSWORD, cookie: server.administrator.cookie, key, invitation };
  await run('backup', join(folder, 'database.backup'), '--data-dir', dataDir);
  writeFileSync(join(folder, 'answers.json.gz'), gzipSync(JSON.stringify({ secrets, answers })));
} finally {
  await server.stop();
}
expect(await findUnfilled(join(folder, 'database.backup'))).toEqual([]);

const [example, out] = [join(ROOT, 'examples/guarantee'), join(scratch, 'out')];
await run('compile', join(example, 'topology.json'), join(example, 'policy.mln'), '--out', out);
for (const name of ['.merlin-files', 'topology.json', 'plan.json']) {
  cpSync(join(out, name), join(folder, 'out', name));
}
process.exit(0);

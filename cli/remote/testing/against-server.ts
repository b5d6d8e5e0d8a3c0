// Part of worker/web/api.service.test.ts, whose server it shares, since each is slow to start.
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { guaranteeing, POLICY, TOPOLOGY, WITH_DETOUR } from '@/worker/testing/networks';
import { merlin, temporaryFolder } from '@/worker/testing/processes';
import { listen } from './listen';

/** Every later version must import this file, so it is never written again. */
const FORMAT_1 = join(import.meta.dirname, 'format-1.merlin.json');

const folder = temporaryFolder(afterAll);
let server, env;

/** Call it once the server runs. */
export async function testAgainst(running) {
  server = running;
  const { key } = await server.call('POST', 'keys', { name: 'pipeline' });
  env = { MERLIN_SERVER: server.url, MERLIN_API_KEY: key };
}

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const run = (args, more = {}) => merlin(args, { ...env, ...more }).ended;
const failed = (status, text) => ({ status, stderr: expect.stringContaining(text) });
const refused = (status, text) => ({
  status,
  body: { error: { message: expect.stringContaining(text) } },
});

async function json(...args) {
  const { status, stdout, stderr } = await run([...args, '--json']);
  expect(status, stdout + stderr).toBe(0);
  return JSON.parse(stdout);
}

async function named(name) {
  const body = { name, topology: TOPOLOGY, policy: POLICY };
  return server.network((await server.call('POST', 'networks', body)).id);
}

describe('a pipeline', () => {
  it('pushes, previews, deploys and waits, but not over what it has not seen', async () => {
    const network = await named('Campus & co');
    const first = await network.deploy();
    const topology = file('detour.json', JSON.stringify(WITH_DETOUR));
    const policy = file('more.mln', guaranteeing(30));
    const { compilation } = await json('push', 'Campus & co', policy, '--topology', topology);
    expect(compilation).toMatchObject({ policyRevision: 2, topologyRevision: 2 });

    const { stdout } = await run(['preview', network.id]);
    expect(stdout).toContain(`base deployment  ${first.id}`);
    expect(stdout).toMatch(/web +changed +1 moved, 1 gaining guaranteed rate/);

    const deploy = ['deploy', network.id, '--base-deployment', first.id, '--wait'];
    const { deployment } = await json(...deploy);
    expect(deployment).toMatchObject({ compilationId: compilation.id, state: 'live' });
    expect(await run(deploy)).toMatchObject(failed(1, `(deployment ${deployment.id})`));

    const broken = file('broken.mln', '\n[ web : -> .* ]');
    expect(await run(['push', network.id, broken, '--base-revision', '1'])).toMatchObject(
      failed(1, 'at revision 2'),
    );
    expect(await run(['push', network.id, broken])).toMatchObject(failed(1, 'broken.mln:2:'));
    await server.call('DELETE', network.path);
  });

  it('deploys once, though the answer to its request is lost', async () => {
    const network = await named('lossy');
    await network.compile();
    let posts = 0;
    const proxy = await listen((request, response) => {
      const { method, headers } = request;
      const onward = httpRequest(server.url + request.url, { method, headers }, (answer) => {
        if (method === 'POST' && ++posts === 1) response.destroy();
        else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      });
      request.pipe(onward);
    });
    const key = file('key', `${env.MERLIN_API_KEY}\r\n`);
    const flags = ['--target', 'simulator', '--server', proxy.href, '--key-file', key];
    const { status, stderr } = await run(['deploy', 'lossy', ...flags], { MERLIN_API_KEY: '' });
    expect([status, stderr, posts]).toEqual([0, '', 2]);
    expect((await network.get('/deployments')).deployments).toHaveLength(1);
    await server.call('DELETE', network.path);
  });

  it('lets one of several requests for the same base through, and repeats its answer', async () => {
    const network = await server.createNetwork();
    const post = (action, body) => server.request('POST', `${network.path}/${action}`, body);
    for (const seen of ['policy', 'topology']) {
      expect(await post('compilations', { [`${seen}Revision`]: 2 })).toMatchObject(
        refused(409, `${seen} is at revision 1`),
      );
    }
    const { id: compilationId } = await network.compile({ policyRevision: 1, topologyRevision: 1 });
    const request = { compilationId, target: 'simulator', baseDeploymentId: null };
    const ids = [randomUUID(), randomUUID(), randomUUID()];
    const answers = await Promise.all(
      [...ids, ...ids].map((id) => post('deployments', { ...request, id })),
    );
    const { deployments } = await network.get('/deployments');
    expect(deployments).toHaveLength(1);
    const [{ id }] = deployments;
    expect(answers.map(({ status }) => status)).toEqual(
      [...ids, ...ids].map((one) => (one === id ? 202 : 409)),
    );
    expect(await post('deployments', { ...request, id, target: 'live' })).toMatchObject(
      refused(409, 'another deployment has this id'),
    );
    for (const action of [`deployments/${id}/return`, 'withdraw']) {
      expect(await post(action, { baseDeploymentId: null })).toMatchObject(refused(409, id));
    }
    expect((await post('withdraw', { baseDeploymentId: id })).status).toBe(202);
  });

  it('says what is wrong with a call, and never prints the key', async () => {
    const twins = [await named('twin'), await named('twin')];
    const [twin, unknown, spaced, plain] = await Promise.all([
      run(['preview', 'twin']),
      run(['preview', 'twin'], { MERLIN_API_KEY: 'merlin_key_old' }),
      run(['preview', 'twin'], { MERLIN_API_KEY: 'secret\nkey' }),
      // The missing file ends it before anything is sent.
      run(['push', 'twin', join(folder, 'none.mln'), '--server', 'http://merlin.example']),
    ]);
    for (const { id } of twins) expect(twin).toMatchObject(failed(2, id));
    expect(unknown).toMatchObject(failed(1, 'does not know this API key'));
    expect(spaced).toMatchObject(failed(2, 'MERLIN_API_KEY must hold'));
    expect(spaced.stderr).not.toContain('secret');
    expect(plain).toMatchObject(failed(2, 'plain HTTP'));
  });
});

describe('export and import', () => {
  const text = readFileSync(FORMAT_1, 'utf8');
  const fixture = JSON.parse(text);
  const [red, voice] = fixture.delegations;
  const send = (changes) => server.request('POST', 'networks/import', { ...fixture, ...changes });

  it('reads format 1, and writes back all that it held', async () => {
    await server.addUser('tenant', 'alice');
    const { networkId, diagnostics } = await json('import', FORMAT_1, '--name', 'copy');
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('voice (bob@') }]);
    const network = server.network(networkId);
    const report = { status: 'optimal' };
    await network.until({ compilation: { objective: 'min-max-ratio', report }, deployment: null });
    await network.until(
      { delegations: [{ state: 'refined' }, { state: 'projected' }] },
      '/delegations',
    );

    await json('export', 'copy', join(folder, 'copy.json'));
    expect(JSON.parse(readFileSync(join(folder, 'copy.json'), 'utf8'))).toMatchObject({
      ...fixture,
      name: 'copy',
      delegations: [red, { ...voice, ownerEmail: null }],
    });
  });

  it('verifies the refinements of a file', async () => {
    const greedy = { ...red, refinement: red.refinement.replace('6Mbps', '60Mbps') };
    const { body } = await send({ delegations: [greedy] });
    await server
      .network(body.network.id)
      .until({ delegations: [{ state: 'fallen-back' }] }, '/delegations');
  });

  it('leaves out the oldest revisions where they would not fit, and says so', async () => {
    const network = await server.createNetwork({ policy: '#'.repeat(31e6) });
    const edit = { text: '#'.repeat(2e6), baseRevision: 1 };
    await server.call('PUT', `${network.path}/policy`, edit);
    const exported = await network.get('/export');
    expect(exported.policies.map(({ revision }) => revision)).toEqual([2]);
    const { body } = await send({ policies: [{ ...exported.policies[0], text: POLICY }] });
    expect(body.network.policy).toEqual({ revision: 1, text: POLICY });
    expect(body.diagnostics[0].message).toContain("policy's revisions before 2");
  });

  it('refuses a newer or a damaged file, and makes no network', async () => {
    const namesakes = () => server.call('GET', `networks?name=${fixture.name}`);
    const before = await namesakes();
    const [first, second] = fixture.topologies;
    const dangling = { ...first, topology: { ...first.topology, nodes: [] } };
    const faults = [
      [{ format: undefined }, 'not an exported network'],
      [{ policies: [] }, 'policies: give at least one'],
      [{ policies: Array(10_001).fill(0) }, 'policies: give at most 10,000'],
      [{ topologies: [first, { ...second, revision: 3 }] }, 'topologies.1.revision: revision 2'],
      [{ topologies: [dangling, second] }, 'topologies.0.topology is not valid'],
      [{ delegations: [voice, red] }, 'delegations.0.parent'],
      [{ delegations: [red, red] }, 'delegations.1.name'],
    ];
    for (const [changes, message] of faults) {
      expect(await send(changes)).toMatchObject(refused(400, message));
    }
    const newer = file('newer.json', JSON.stringify({ ...fixture, version: 2, tags: [] }));
    expect(await run(['import', newer])).toMatchObject({
      status: 1,
      stderr: `${newer} error: This file has format 2, which needs a newer version of Merlin than this server has.\n`,
    });
    const cut = file('cut.json', text.split('\n').slice(0, 5).join('\n'));
    expect(await run(['import', cut])).toMatchObject(failed(1, 'cut.json:5:'));
    expect(await namesakes()).toEqual(before);
  });
});

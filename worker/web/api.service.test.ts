import { randomUUID } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { Validator } from '@seriousme/openapi-schema-validator';
import { io } from 'socket.io-client';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { testAgainst } from '@/cli/remote/testing/against-server';
import { holdToDocument } from '../testing/documented';
import { FLOOD, guaranteeing, POLICY, TOPOLOGY, WEB, WITH_DETOUR } from '../testing/networks';
import { build, eventually, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

const dataDir = temporaryFolder(afterAll);
let document, server;

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
  document = await holdToDocument(server.url);
  await testAgainst(server);
}, 600_000);
afterAll(() => server?.stop());

const refused = (status, code, message = '') => ({
  status,
  body: { error: { code, message: expect.stringContaining(message) } },
});

it('gives a valid OpenAPI document, with a name for each operation', async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const names = Object.values(document.paths).flatMap((methods) =>
    Object.values(methods).map(({ operationId }) => operationId),
  );
  expect(names).toEqual([...new Set(names)]);
});

describe('the main job', () => {
  it('compiles, deploys, holds a guarantee, redeploys and withdraws', async () => {
    const network = await server.createNetwork();
    const events = await network.watch();
    const bystander = await (await server.createNetwork()).watch();

    const deployment = await network.deploy();
    const view = await network.get(`/compilations/${deployment.compilationId}/statement?name=web`);
    expect(view.selected.route.path).toEqual(['h1', 's1', 's2', 'h3']);

    const web = await network.send(WEB);
    await network.send(FLOOD);
    expect(await network.delivers('web', 16e6)).toMatchObject({
      simulated: true,
      deploymentId: deployment.id,
    });
    expect((await server.call('GET', 'networks')).networks).toContainEqual(
      expect.objectContaining({ id: network.id, liveOn: 'simulator' }),
    );

    await network.setPolicy(guaranteeing(10));
    expect(await network.deploy()).toMatchObject({ policyRevision: 2 });
    await eventually(async () => {
      const { deliveredBps } = (await network.get('/samples')).samples.at(-1).statements[0];
      expect(deliveredBps).toBeGreaterThan(9e6);
      expect(deliveredBps).toBeLessThan(15.5e6);
    });
    await server.call('DELETE', `${network.path}/traffic/${web.id}`);
    await network.delivers('web', 0);

    await server.call('POST', `${network.path}/withdraw`);
    await network.until({ deployment: { state: 'withdrawn' }, live: null, traffic: [] });
    for (const name of ['changed', 'sample']) {
      expect(events[name][0]).toMatchObject({ networkId: network.id });
    }
    expect(Object.values(bystander).flat()).toEqual([]);
  });

  it('ends with the last of many deployments asked for at once', async () => {
    const network = await server.createNetwork();
    const request = { compilationId: (await network.compile()).id, target: 'simulator' };
    await Promise.all(
      ['deployments', 'withdraw', 'deployments', 'deployments', 'withdraw'].map((action) =>
        server.call('POST', `${network.path}/${action}`, action === 'withdraw' ? {} : request),
      ),
    );
    const { id } = await server.call('POST', `${network.path}/deployments`, request);
    await network.until({ live: { id }, deployment: { id } });
    await server.call('DELETE', network.path);
    expect(await server.request('GET', network.path)).toMatchObject(refused(404, 'not_found'));
  });

  it('copies an example', async () => {
    const [example] = (await server.call('GET', 'examples')).examples;
    expect(await server.call('POST', 'networks', { exampleId: example.id })).toMatchObject({
      exampleId: example.id,
      topology: { revision: 1, topology: example.topology },
      policy: { revision: 1, text: example.policy },
    });
  });

  it('takes an empty topology to draw on, but no links without nodes', async () => {
    const topology = { version: 1, nodes: [], links: [] };
    const made = await server.call('POST', 'networks', { name: 'Blank', topology });
    expect(made.topology.topology).toEqual(topology);
    const dangling = { ...topology, links: [{ a: 's1', b: 's2' }] };
    expect(
      await server.request('POST', 'networks', { name: 'Blank', topology: dangling }),
    ).toMatchObject(refused(400, 'invalid', 'no nodes'));
  });

  it('previews a topology file, and says what is wrong with a bad one', async () => {
    const preview = (text) =>
      server.call('POST', 'topologies/preview', { contentBase64: btoa(text), addHosts: true });
    expect((await preview('graph { s1 -- s2 }')).topology.nodes).toHaveLength(4);
    const bad = await preview('graph { s1 -- }');
    expect(bad.topology).toBeUndefined();
    expect(bad.diagnostics[0]).toMatchObject({ severity: 'error', line: 1 });
  });
});

describe('compiling beside a live deployment', () => {
  it('keeps its paths, unless asked to re-optimize or given another objective', async () => {
    const network = await server.createNetwork({ topology: WITH_DETOUR, policy: guaranteeing(30) });
    const { compilationId } = await network.deploy();
    await network.setPolicy(guaranteeing(16));
    const along = (...path) => ({ guaranteed: [{ path: ['h1', ...path, 'h3'] }] });

    expect(await network.compile()).toMatchObject({
      keptFrom: compilationId,
      gap: 0.01,
      report: { moved: [], ...along('s1', 's3', 's2') },
    });
    const anew = await network.compile({ reoptimize: true, gap: 0 });
    expect(anew).toMatchObject({ keptFrom: null, gap: 0, report: along('s1', 's2') });
    expect(anew.report.moved).toBeUndefined();
    expect((await network.compile({ objective: 'min-max-ratio' })).keptFrom).toBeNull();
    expect(await server.request('POST', `${network.path}/compilations`, { gap: 5 })).toMatchObject(
      refused(400, 'invalid', 'gap'),
    );
    await server.call('DELETE', network.path);
  });
});

describe('revisions', () => {
  it('lets exactly one of several edits to the same revision through', async () => {
    const network = await server.createNetwork();
    const texts = ['# a', '# b', '# c', '# d'];
    const answers = await Promise.all(
      texts.map((text) =>
        server.request('PUT', `${network.path}/policy`, { text, baseRevision: 1 }),
      ),
    );
    const statuses = answers.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, 409, 409, 409]);
    expect((await network.get()).policy).toEqual({
      revision: 2,
      text: texts[statuses.indexOf(200)],
    });
  });

  it('compiles a policy as it is saved, if asked, with the last objective', async () => {
    const network = await server.createNetwork();
    await network.compile({ objective: 'min-max-ratio' });
    const edit = { text: `${POLICY}\n`, baseRevision: 1, compile: true };
    const put = async () => (await server.request('PUT', `${network.path}/policy`, edit)).body;
    const id = (await put()).compilationId;
    expect(await put()).toEqual({ revision: 2 });
    await network.until({
      compilation: { id, policyRevision: 2, objective: 'min-max-ratio', state: 'done' },
    });
  });

  it("pages a policy's revisions, with their authors and which have run", async () => {
    const network = await server.createNetwork();
    await network.deploy();
    const operator = await server.addUser('operator');
    for (let baseRevision = 1; baseRevision <= 50; baseRevision++) {
      const edit = { text: `# ${baseRevision + 1}`, baseRevision };
      await operator.request('PUT', `${network.path}/policy`, edit);
    }
    const { revisions, next } = await network.get('/policy/revisions');
    expect(revisions).toHaveLength(50);
    expect(revisions[0]).toMatchObject({ revision: 51, author: operator.email, deployed: false });
    expect(await network.get(`/policy/revisions?cursor=${next}`)).toMatchObject({
      revisions: [{ revision: 1, author: server.administrator.email, deployed: true }],
      next: null,
    });
    expect(await network.get('/policy?revision=7')).toEqual({ revision: 7, text: '# 7' });
    expect(await network.get('/policy')).toEqual({ revision: 51, text: '# 51' });
    expect((await server.request('GET', `${network.path}/policy?revision=52`)).status).toBe(404);
  });

  it('keeps the revision for the same text, and keeps old topologies', async () => {
    const network = await server.createNetwork();
    const put = (what, body) => server.request('PUT', `${network.path}/${what}`, body);
    expect((await put('policy', { text: POLICY, baseRevision: 1 })).body).toEqual({ revision: 1 });

    const smaller = { ...TOPOLOGY, links: TOPOLOGY.links.slice(1) };
    expect((await put('topology', { topology: smaller, baseRevision: 1 })).body.revision).toBe(2);
    expect(await put('topology', { topology: TOPOLOGY, baseRevision: 1 })).toMatchObject(
      refused(409, 'conflict', 'revision 2'),
    );
    expect((await network.get('/topology?revision=1')).topology.links).toHaveLength(4);
    expect((await network.get('/topology')).topology.links).toHaveLength(3);
  });

  it('keeps any text in a policy, and compiles it to a diagnostic', async () => {
    const policy = `[ "\0\ud800'; DROP TABLE "Network"; --`;
    const network = await server.createNetwork({ policy });
    expect((await network.get()).policy.text).toBe(policy);
    expect((await network.compile()).report.status).toBe('invalid');
  });
});

describe('bad input', () => {
  const NIL = '00000000-0000-0000-0000-000000000000';
  const named = (name) => ({ name, topology: TOPOLOGY });
  const dangling = { ...TOPOLOGY, links: [{ a: 'h1', b: 'h1', capacityBps: -1 }] };
  it.each([
    ['broken JSON', '{"name":', 'not JSON'],
    ['no topology', { name: 'x' }, 'topology'],
    ['a blank name', named(' '), 'name:'],
    ['NUL in a name', named('a\0b'), 'control characters'],
    ['half a surrogate pair in a name', named('a\ud800'), 'broken Unicode'],
    ['an unknown field', { ...named('x'), polcy: '' }, 'polcy'],
    ['a bad topology', { name: 'x', topology: dangling }, 'topology is not valid'],
  ])('refuses a network with %s', async (_, body, message) => {
    expect(await server.request('POST', 'networks', body)).toMatchObject(
      refused(400, 'invalid', message),
    );
  });

  it.each([
    ['nmae=x', 'nmae'],
    ['limit=', 'limit:'],
    ['limit=201', 'limit:'],
    ['cursor=7', 'cursor:'],
    [`cursor=${btoa(`["\\u0000","${NIL}"]`)}`, 'cursor:'],
  ])('refuses the query %s', async (query, message) => {
    expect(await server.request('GET', `networks?${query}`)).toMatchObject(
      refused(400, 'invalid', message),
    );
  });

  it('answers in one shape for unknown paths, ids, methods and huge bodies', async () => {
    for (const path of ['nothing', 'networks/1', 'networks/%00', `networks/${randomUUID()}`]) {
      expect(await server.request('GET', path)).toMatchObject(refused(404, 'not_found'));
    }
    expect(await server.request('PUT', 'networks')).toMatchObject(
      refused(405, 'method_not_allowed'),
    );
    expect(await server.request('POST', 'networks', ' '.repeat(33e6))).toMatchObject(
      refused(413, 'too_large'),
    );
  });

  it('refuses what cannot be deployed, with the reason', async () => {
    const [network, other] = [await server.createNetwork(), await server.createNetwork()];
    const deploy = ({ id }, target = 'simulator') =>
      server.request('POST', `${network.path}/deployments`, { compilationId: id, target });
    expect(await deploy(await other.compile())).toMatchObject(refused(404, 'not_found'));
    expect(await deploy(await network.compile(), 'lab')).toMatchObject(
      refused(409, 'conflict', 'MERLIN_LAB'),
    );
    expect(await server.call('GET', 'capabilities')).toMatchObject({ defaultTarget: 'simulator' });
    await network.setPolicy(guaranteeing(21));
    expect(await deploy(await network.compile())).toMatchObject(
      refused(409, 'conflict', 'infeasible'),
    );
  });

  it('refuses traffic that cannot run', async () => {
    const network = await server.createNetwork();
    const send = (flow) => server.request('POST', `${network.path}/traffic`, flow);
    expect(await send(WEB)).toMatchObject(refused(409, 'conflict', 'Deploy'));
    await network.deploy();
    expect(await send({ ...WEB, dst: 's1' })).toMatchObject(refused(400, 'invalid', '"s1"'));
    expect(await send({ ...WEB, protocol: 'udp' })).toMatchObject(refused(400, 'invalid', 'rate'));
    const long = { ...WEB, payload: 'é'.repeat(501) };
    expect(await send(long)).toMatchObject(refused(400, 'invalid', '1000 bytes'));
  });
});

describe('other sites', () => {
  const statusWith = (headers) =>
    new Promise((resolve, reject) => {
      httpRequest(
        `${server.url}/api/v1/networks`,
        { headers: { ...server.headers, ...headers } },
        (response) => resolve(response.resume().statusCode),
      )
        .on('error', reject)
        .end();
    });

  function connects(transport, headers) {
    const extraHeaders = { ...server.headers, ...headers };
    const socket = io(server.url, { transports: [transport], extraHeaders, forceNew: true });
    return new Promise((resolve) => {
      socket.on('connect', () => resolve(true)).on('connect_error', () => resolve(false));
    }).finally(() => socket.close());
  }

  it('are refused on routes', async () => {
    expect(await statusWith({ origin: server.url })).toBe(200);
    expect(await statusWith({ origin: 'http://other.example' })).toBe(403);
    expect(await statusWith({ host: 'other.example' })).toBe(403);
  });

  it.each(['websocket', 'polling'])('are refused on sockets, by %s', async (transport) => {
    expect(await connects(transport, { origin: server.url })).toBe(true);
    expect(await connects(transport, { origin: 'http://other.example' })).toBe(false);
  });
});

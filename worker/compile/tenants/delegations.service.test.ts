import { afterAll, beforeAll, expect, it } from 'vitest';
import { holdToDocument } from '../../testing/documented';
import { WITH_DETOUR } from '../../testing/networks';
import { build, eventually, temporaryFolder } from '../../testing/processes';
import { startServer } from '../../testing/server';

const dataDir = temporaryFolder(afterAll);
let server, alice, bob, carol;

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
  await holdToDocument(server.url);
  [alice, bob, carol] = await Promise.all(
    ['alice', 'bob', 'carol'].map((name) => server.addUser('tenant', name)),
  );
}, 600_000);
afterAll(() => server?.stop());

/** Between s1 and s2 there are 20 Mbit/s direct, and 50 by way of s3. */
const rootPolicy = (rates = 'max(up, 16Mbps)') => `
[ up : ip.dst = 10.0.0.3 and ip.proto = udp -> .* ;
  others : true -> .* ],
${rates}`;

const from = (host) => `ip.src = 10.0.0.${host} and ip.dst = 10.0.0.3 and ip.proto = udp`;
const split = (host, { path = '.*', rates = 'max(voice, 6Mbps) and max(bulk, 2Mbps)' } = {}) => `
[ voice : ${from(host)} and udp.dst = 5060 -> ${path} ;
  bulk : ${from(host)} -> .* ],
${rates}`;
const VOICE = { src: 'h1', dst: 'h3', protocol: 'udp', port: 5060, rateBps: 12e6 };
const BY_S3 = '.* s3 .*';

/** A delegation as one user reaches it. */
function handle(user, id) {
  const path = `delegations/${id}`;
  const get = (rest = '') => user.call('GET', path + rest);
  const submit = async (text) =>
    user.request('PUT', `${path}/refinement`, {
      text,
      baseRevision: (await get()).refinement.revision,
    });
  const until = (shape) =>
    eventually(async () => {
      const view = await get();
      expect(view).toMatchObject(shape);
      return view;
    });
  return {
    id,
    path,
    get,
    submit,
    until,
    async refine(text) {
      const { status, body } = await submit(text);
      expect(status, JSON.stringify(body)).toBe(200);
      await until({ live: { state: 'live' } });
      return body;
    },
    pathOf: async (name) => (await get(`/statement?name=${name}`)).routes[0].path,
  };
}

async function delegate(granter, parent, owner, name, predicate, share) {
  const grant = { name, ownerEmail: owner.email, predicate, share };
  return handle(owner, (await granter.call('POST', `${parent.path}/delegations`, grant)).id);
}

/** A live network whose capped traffic is Alice's from h1 and Bob's from h2. */
async function sharedNetwork(policy = rootPolicy()) {
  const network = await server.createNetwork({ topology: WITH_DETOUR, policy });
  const red = await delegate(server, network, alice, 'red', from(1), 0.5);
  const blue = await delegate(server, network, bob, 'blue', from(2), 0.5);
  await network.deploy();
  return { network, red, blue };
}

it("deploys a tenant's paths under the live policy, and its rates with no deployment", async () => {
  const { network, red } = await sharedNetwork();
  expect(await red.get()).toMatchObject({ state: 'projected', capBps: 8e6 });
  await network.setPolicy('[ nothing : true -> drop ]');
  const draft = await network.compile();

  expect(await red.refine(split(1, { path: BY_S3 }))).toMatchObject({ change: 'paths' });
  const { live, compilation, policy } = await network.get();
  expect(live).toMatchObject({ policyRevision: 1, actor: alice.email });
  expect([policy.revision, compilation.id]).toEqual([2, draft.id]);
  const { report } = await network.get(`/compilations/${live.compilationId}`);
  expect(report.check.status).toBe('passed');
  expect(report.statements.find(({ name }) => name === 'others')).toMatchObject({ line: 3 });
  expect(await red.pathOf('voice')).toEqual(['h1', 's1', 's3', 's2', 'h3']);
  await network.send(VOICE);
  await network.delivers('red/voice', 6e6);

  const rates = 'max(voice, 3Mbps) and max(bulk, 5Mbps)';
  expect(await red.refine(split(1, { path: BY_S3, rates }))).toMatchObject({ change: 'rates' });
  await network.delivers('red/voice', 3e6);
  expect(await network.get()).toMatchObject({ deployment: live, compilation: { id: draft.id } });
  const actions = (await network.get('/audit')).entries.map(({ action }) => action);
  expect(actions[0]).toBe('refinement.accepted');
});

it('refuses with evidence, and keeps what was accepted', async () => {
  const { network, red } = await sharedNetwork();
  await red.refine(split(1));
  const refusalOf = async (answer, status = 400) => {
    expect((await answer).status).toBe(status);
    return (await answer).body.error;
  };

  const greedy = split(1, { rates: 'max(voice, 6Mbps) and max(bulk, 3Mbps)' });
  const { diagnostics } = await refusalOf(red.submit(greedy));
  expect(diagnostics[0].message).toMatch(/9 Mbps[^]*8 Mbps/);
  expect((await refusalOf(red.submit(split(2)))).message).toMatch(/h[12]|10\.0\.0\.[12]/);
  const pathless = await refusalOf(red.submit(split(1, { path: 'h1 s2 h3' })));
  expect(pathless.diagnostics).toMatchObject([
    { line: 2, message: expect.stringMatching(/^voice has no path/) },
  ]);
  const stale = { text: null, baseRevision: 0 };
  await refusalOf(alice.request('PUT', `${red.path}/refinement`, stale), 409);
  expect(await red.get()).toMatchObject({ refinement: { revision: 1, text: split(1) } });

  const grant = (predicate, share) =>
    server.request('POST', `${network.path}/delegations`, {
      ...{ name: 'green', ownerEmail: carol.email, predicate, share },
    });
  expect((await refusalOf(grant('udp.dst = 53', 0))).message).toMatch(/red|blue/);
  const widened = { predicate: 'ip.proto = udp' };
  expect((await refusalOf(server.request('PATCH', red.path, widened))).message).toContain('blue');
  const more = await server.call('POST', `${red.path}/preview`, { share: 0.75 });
  expect(more.refusal).toContain('blue');
  const tried = await server.request('POST', `${network.path}/delegations/preview`, {
    predicate: 'tcp.dst = 22',
    share: 1,
  });
  expect(tried.body).toMatchObject({ projection: expect.stringContaining('22'), capBps: null });
  expect((await network.get('/delegations')).delegations).toMatchObject([
    { name: 'red', share: 0.5, state: 'refined' },
    { name: 'blue', state: 'projected' },
  ]);

  const declare = (demand) => alice.request('PUT', `${red.path}/demands`, { demands: [demand] });
  expect((await declare({ statement: 'voice', src: 'h1', bps: 1e6 })).status).toBe(200);
  await refusalOf(declare({ statement: 'others', bps: 1e6 }));
  await refusalOf(declare({ statement: 'voice', src: 's1', bps: 1e6 }));
  await refusalOf(server.request('PATCH', `${red.path}/stance`, { lends: true }), 403);
  await alice.call('PATCH', `${red.path}/stance`, { lends: true });
  const handed = await server.call('PATCH', red.path, { ownerEmail: carol.email });
  expect(handed.stance.lends).toBe(false);
  await refusalOf(alice.request('GET', red.path), 403);
});

it('composes a policy with no tenant only once it has a scheme', async () => {
  const network = await server.createNetwork({ policy: rootPolicy() });
  const demands = [{ statement: 'up', bps: 1e6 }];
  const declare = () => server.request('PUT', `${network.path}/demands`, { demands });
  expect((await declare()).status).toBe(409);
  await server.call('PATCH', `${network.path}/stance`, { scheme: 'aimd' });
  expect((await declare()).body).toMatchObject({ scheme: 'aimd', demands });
});

it('falls back three levels down when the live policy changes, and returns with it', async () => {
  const { network, red } = await sharedNetwork();
  const middle = await delegate(alice, red, bob, 'middle', 'udp.dst in {5060, 5061}', 0.5);
  const leaf = await delegate(bob, middle, carol, 'leaf', 'udp.dst = 5060', 0.5);
  await leaf.refine(`[ voice : ${from(1)} and udp.dst = 5060 -> ${BY_S3} ], max(voice, 2Mbps)`);
  expect(await leaf.pathOf('voice')).toContain('s3');
  expect((await red.get()).delegations).toMatchObject([{ capBps: 4e6 }, { capBps: 2e6 }]);
  const events = await carol.watch('watchDelegation', leaf.id);

  await network.setPolicy(rootPolicy('max(up, 8Mbps)'));
  await network.compile();
  expect(await leaf.get()).toMatchObject({ state: 'refined', capBps: 2e6, notices: [] });
  delete events.delegationChanged;
  await network.deploy();
  const fallen = await leaf.until({ state: 'fallen-back', capBps: 1e6, live: { state: 'live' } });
  expect(fallen.notices).toMatchObject([{ text: expect.stringMatching(/2 Mbps[^]*1 Mbps/) }]);
  await eventually(() =>
    expect(events.delegationChanged).toContainEqual({ delegationId: leaf.id }),
  );
  expect(await leaf.pathOf(fallen.statements[0].name)).not.toContain('s3');

  await network.setPolicy(rootPolicy());
  await network.deploy();
  await leaf.until({ state: 'refined', notices: [{ text: 'It is in force again.' }, {}] });
  expect(await leaf.pathOf('voice')).toContain('s3');

  await alice.call('DELETE', middle.path);
  expect((await carol.request('GET', leaf.path)).status).toBe(403);
  await network.until({ delegations: [{}, {}], live: { state: 'live' } }, '/delegations');
  const { compilation } = await network.get();
  expect(compilation.report.statements.map(({ name }) => name).join()).not.toMatch(/middle|leaf/);
});

it('lets no refinement that does not fit break a sibling or the operator', async () => {
  const promising = (mbps) =>
    `[ gold : ip.src = 10.0.0.2 and ip.dst = 10.0.0.3 and tcp.dst = 443 -> h2 s1 s2 h3 ]` +
    rootPolicy(`min(up, 24Mbps) and min(gold, ${mbps}Mbps)`);
  const direct = (host, mbps) =>
    `[ mine : ${from(host)} -> h${host} s1 s2 h3 ], min(mine, ${mbps}Mbps)`;
  const { network, red, blue } = await sharedNetwork(promising(1));
  await blue.refine(direct(2, 10));

  const { status, body } = await red.submit(direct(1, 12));
  expect(status).toBe(400);
  expect(body.error.message).toMatch(/s1 → s2[^]*3 Mbps[^]*mine/);
  expect(JSON.stringify(body)).not.toMatch(/blue|gold/);
  await red.refine(direct(1, 4));

  await network.setPolicy(promising(8));
  const { report } = await network.compile();
  expect(report.diagnostics).toContainEqual({
    severity: 'warning',
    message: expect.stringContaining('red falls back'),
  });
  const { id } = await network.deploy();
  await red.until({ state: 'fallen-back', notices: [{}], live: { state: 'live' } });
  await blue.until({ state: 'refined', notices: [], live: { state: 'live' } });
  expect((await network.get()).deployment.id).toBe(id);

  expect(await red.refine(direct(1, 1))).toMatchObject({ change: 'paths' });
  expect((await red.submit(direct(1, 3))).status).toBe(400);

  // The operator's compile has room for Alice's guarantee as it was, but not as it then rises.
  await network.setPolicy(promising(9));
  const compilationId = (await network.compile()).id;
  expect(await red.refine(direct(1, 2))).toMatchObject({ change: 'rates' });
  await server.call('POST', `${network.path}/deployments`, { compilationId, target: 'simulator' });
  await red.until({ state: 'fallen-back', live: { state: 'live' } });
  expect(await blue.get()).toMatchObject({ state: 'refined', notices: [] });
});

it('keeps tenants in previews, what-if reports and failover', async () => {
  const { network, red } = await sharedNetwork(rootPolicy('min(up, 8Mbps)'));
  await red.refine(split(1, { rates: 'min(voice, 4Mbps)' }));
  const { compilation, live } = await network.get();
  expect(compilation.id).toBe(live.compilationId);
  const studied = `/compilations/${compilation.id}`;
  await server.call('POST', `${network.path}${studied}/what-if`, {});
  const whatIf = await network.until({ state: 'done' }, `${studied}/what-if`);
  expect(JSON.stringify(whatIf.report)).toContain('red/voice');

  await server.call('PUT', `${network.path}/links/2`, { up: false });
  await network.until({ live: { reason: 'failure', replan: { cutOff: 0, unguaranteed: 0 } } });
  expect(await red.pathOf('voice')).toContain('s3');
  const preview = await network.get(`${studied}/preview?target=simulator`);
  expect(preview).toMatchObject({ downLinks: [2], statements: [], devices: [] });
});

it('shows a tenant nothing of a sibling or of the parent', async () => {
  const { network, red, blue } = await sharedNetwork();
  await red.refine(split(1));
  const events = await alice.watch('watchDelegation', red.id);
  await alice.call('PATCH', `${red.path}/stance`, { scheme: 'max-min' });
  await blue.refine(split(2).replaceAll('voice', 'secret'));
  await network.send(VOICE);
  await network.send({ ...VOICE, src: 'h2' });
  await network.delivers('blue/secret', 6e6);
  await eventually(() => expect(events.allocation).toBeDefined());

  const { samples } = await red.get('/samples');
  expect(samples.at(-1).statements).toMatchObject([{ name: 'voice' }, { name: 'bulk' }]);
  const answers = await Promise.all([
    alice.request('GET', 'delegations'),
    ...['', '/samples', '/allocations', '/statement?name=voice'].map((rest) => red.get(rest)),
  ]);
  expect(JSON.stringify([answers, events])).not.toMatch(
    new RegExp(`blue|bob|secret|others|${blue.id}`),
  );
  for (const name of ['blue/secret', 'secret', 'others']) {
    expect((await alice.request('GET', `${red.path}/statement?name=${name}`)).status).toBe(404);
  }
});

// Finds every route, page and socket event, and walks each as five callers. A new one fails here
// until it has a row below, and until the server holds to that row.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT } from '../paths';
import { tokenIn } from '../testing/accounts';
import { clientOf } from '../testing/client';
import { holdToDocument } from '../testing/documented';
import { WEB } from '../testing/networks';
import { build, eventually, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';
import { ROOM_EVENTS } from './rooms';

/** `owner` has the delegation that is walked, and `neighbour` has its sibling. */
const ANYONE = ['stranger', 'neighbour', 'owner', 'viewer', 'operator'];
const SIGNED_IN = ['neighbour', 'owner', 'viewer', 'operator'];
const READ = ['viewer', 'operator'];
const CHANGE = ['operator'];
const READ_OWN = ['owner', ...READ];
const CHANGE_OWN = ['owner', ...CHANGE];
const ADMINISTRATORS = [];

const N = 'networks/[networkId]';
const C = `${N}/compilations/[compilationId]`;
const D = 'delegations/[delegationId]';

/** Who may use each method of each path under /api/v1. */
const ROUTES = {
  '[...unknown]': {},
  health: { GET: ANYONE },
  'openapi.json': { GET: ANYONE },
  join: { POST: ANYONE },
  session: { GET: SIGNED_IN, POST: ANYONE, DELETE: SIGNED_IN },
  password: { PUT: SIGNED_IN },
  keys: { GET: SIGNED_IN, POST: SIGNED_IN },
  'keys/[keyId]': { DELETE: SIGNED_IN },
  people: { GET: ADMINISTRATORS },
  'people/[personId]': { PATCH: ADMINISTRATORS, DELETE: ADMINISTRATORS },
  'people/[personId]/reset': { POST: ADMINISTRATORS },
  invitations: { GET: ADMINISTRATORS, POST: ADMINISTRATORS },
  'invitations/[invitationId]': { DELETE: ADMINISTRATORS },
  capabilities: { GET: READ },
  examples: { GET: READ },
  'topologies/preview': { POST: CHANGE },
  networks: { GET: READ, POST: CHANGE },
  'networks/import': { POST: CHANGE },
  [N]: { GET: READ, PATCH: CHANGE, DELETE: CHANGE },
  [`${N}/agents`]: { GET: READ, POST: CHANGE },
  [`${N}/agents/[agentId]`]: { DELETE: CHANGE },
  [`${N}/agents/preflight`]: { GET: READ },
  [`${N}/alerts`]: { GET: READ },
  [`${N}/allocations`]: { GET: READ },
  [`${N}/audit`]: { GET: READ },
  [`${N}/behind`]: { DELETE: CHANGE },
  [`${N}/compilations`]: { POST: CHANGE },
  [C]: { GET: READ },
  [`${C}/cancel`]: { POST: CHANGE },
  [`${C}/comparison`]: { GET: READ, POST: CHANGE },
  [`${C}/comparison/statement`]: { GET: READ },
  [`${C}/configs`]: { GET: READ },
  [`${C}/configs/file`]: { GET: READ },
  [`${C}/preview`]: { GET: READ },
  [`${C}/statement`]: { GET: READ },
  [`${C}/trace`]: { GET: READ },
  [`${C}/usage`]: { GET: READ },
  [`${C}/usage/classes`]: { GET: READ },
  [`${C}/what-if`]: { GET: READ, POST: CHANGE },
  [`${N}/delegations`]: { GET: READ, POST: CHANGE },
  [`${N}/delegations/preview`]: { POST: CHANGE },
  [`${N}/demands`]: { PUT: CHANGE },
  [`${N}/deployments`]: { GET: READ, POST: CHANGE },
  [`${N}/deployments/[deploymentId]`]: { GET: READ },
  [`${N}/deployments/[deploymentId]/return`]: { POST: CHANGE },
  [`${N}/drift/check`]: { POST: CHANGE },
  [`${N}/drift/repair`]: { POST: CHANGE },
  [`${N}/export`]: { GET: READ },
  [`${N}/links/[index]`]: { PUT: CHANGE },
  [`${N}/marks`]: { GET: READ },
  [`${N}/policy`]: { GET: READ, PUT: CHANGE },
  [`${N}/policy/revisions`]: { GET: READ },
  [`${N}/samples`]: { GET: READ },
  [`${N}/stance`]: { PATCH: CHANGE },
  [`${N}/topology`]: { GET: READ, PUT: CHANGE },
  [`${N}/traffic`]: { POST: CHANGE },
  [`${N}/traffic/[trafficId]`]: { DELETE: CHANGE },
  [`${N}/withdraw`]: { POST: CHANGE },
  delegations: { GET: SIGNED_IN },
  [D]: { GET: READ_OWN, PATCH: CHANGE, DELETE: CHANGE },
  [`${D}/allocations`]: { GET: READ_OWN },
  [`${D}/delegations`]: { POST: CHANGE_OWN },
  [`${D}/delegations/preview`]: { POST: CHANGE_OWN },
  [`${D}/demands`]: { PUT: CHANGE_OWN },
  [`${D}/preview`]: { POST: CHANGE },
  [`${D}/refinement`]: { PUT: CHANGE_OWN },
  [`${D}/samples`]: { GET: READ_OWN },
  [`${D}/stance`]: { PATCH: CHANGE_OWN },
  [`${D}/statement`]: { GET: READ_OWN },
};

/** Who is shown each page, and where those who are signed in but are not shown it are sent. */
const PAGES = {
  '.': { shown: READ, sentTo: '/delegations' },
  'sign-in': { shown: ['stranger'], sentTo: '/' },
  'join/[token]': { shown: ANYONE },
  keys: { shown: SIGNED_IN },
  people: { shown: ADMINISTRATORS },
  'networks/[id]': { shown: READ },
  delegations: { shown: SIGNED_IN },
  [D]: { shown: READ_OWN },
};

/** Who may join by each event, and what its room hears of a change to the delegation. */
const EVENTS = {
  watch: { who: READ, hears: 'changed' },
  watchDelegation: { who: READ_OWN, hears: 'delegationChanged' },
};

const dataDir = temporaryFolder(afterAll);
let document, server, callers, ids, queries;

const filesNamed = (name) =>
  readdirSync(join(ROOT, 'app'), { recursive: true }).filter((file) =>
    basename(file).startsWith(`${name}.`),
  );
const folderOf = (path) => path.replace('/api/v1/', '').replace(/\{(\w+)\}/g, '[$1]');
const withIds = (path) =>
  path.replace(/\[(.+?)\]/g, (_, name) => ids[name] ?? expect.fail(`no real id for ${name}`));

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
  document = await holdToDocument(server.url);
  const roles = { neighbour: 'tenant', owner: 'tenant', viewer: 'viewer', operator: 'operator' };
  const users = Object.entries(roles).map(async ([name, role]) => [
    name,
    await server.addUser(role),
  ]);
  callers = { stranger: clientOf(server.url), ...Object.fromEntries(await Promise.all(users)) };

  const network = await server.createNetwork();
  const post = (path, body) => server.call('POST', path, body);
  const delegate = (name, predicate) =>
    post(`${network.path}/delegations`, {
      ...{ name, predicate, locations: [], share: 0.5 },
      ownerEmail: callers[name].email,
    });
  const delegation = await delegate('owner', 'tcp.dst = 22');
  await delegate('neighbour', 'tcp.dst = 23');
  const live = await network.deploy();
  const invitation = await post('invitations', { email: 'new@example.org', role: 'viewer' });
  ids = {
    '...unknown': 'nothing',
    id: network.id,
    networkId: network.id,
    compilationId: live.compilationId,
    deploymentId: live.id,
    delegationId: delegation.id,
    index: '0',
    trafficId: (await network.send(WEB)).id,
    agentId: (await post(`${network.path}/agents`, { nodes: ['s1'] })).agent.id,
    keyId: (await post('keys', { name: 'not theirs' })).id,
    personId: callers.owner.id,
    invitationId: invitation.id,
    token: tokenIn(invitation.path),
  };
  const { statements } = await server.call('GET', withIds(D));
  const { files } = await server.call('GET', `${withIds(C)}/configs?node=s1`);
  const { alternatives } = await post(`${withIds(C)}/comparison`);
  const { objective } = alternatives.find(({ isOwn }) => isOwn);
  queries = {
    [`${N}/agents/preflight`]: `?compilationId=${live.compilationId}`,
    [`${C}/comparison/statement`]: `?objective=${objective}&name=web`,
    [`${C}/configs`]: '?node=s1',
    [`${C}/configs/file`]: `?node=s1&name=${files[0].name}`,
    [`${C}/trace`]: '?statement=web',
    [`${C}/usage`]: '?link=0',
    [`${C}/usage/classes`]: '?link=0&statement=web&direction=ab',
    [`${C}/preview`]: '?target=simulator',
    [`${C}/statement`]: '?name=web',
    [`${D}/statement`]: `?name=${statements[0].name}`,
  };
}, 600_000);
afterAll(() => server?.stop());

it('has a row for every route, method, page and socket event, and for no other', async () => {
  const found = {};
  for (const file of filesNamed('route')) {
    // So it has only the five methods, and each has a rule or is refused.
    expect(readFileSync(join(ROOT, 'app', file), 'utf8').match(/^export .*?\(/gms), file).toEqual([
      'export const { GET, POST, PUT, PATCH, DELETE } = resource(',
    ]);
    const path = dirname(file).replace(/^api\/v1\//, '');
    found[path] = [];
    for (const method of ['DELETE', 'GET', 'PATCH', 'POST', 'PUT']) {
      const { status } = await callers.stranger.request(method, withIds(path));
      if (status !== 404 && status !== 405) found[path].push(method);
    }
  }
  const rows = Object.entries(ROUTES).map(([path, row]) => [path, Object.keys(row).sort()]);
  expect(found).toEqual(Object.fromEntries(rows));
  const described = Object.entries(document.paths).map(([path, methods]) => [
    folderOf(path),
    Object.keys(methods)
      .map((method) => method.toUpperCase())
      .sort(),
  ]);
  expect({ '[...unknown]': [], ...Object.fromEntries(described) }).toEqual(found);
  expect(filesNamed('page').map(dirname).sort()).toEqual(Object.keys(PAGES).sort());
  expect(Object.keys(ROOM_EVENTS).sort()).toEqual(Object.keys(EVENTS).sort());
});

it('gives each paged list whole, one entry at a time', async () => {
  await Promise.all([server.createNetwork(), server.createNetwork()]);
  const network = server.network(ids.networkId);
  await network.setPolicy(`${(await network.get()).policy.text}\n`);
  const post = (path, body) => server.call('POST', withIds(path), body);
  await post('invitations', { email: 'newer@example.org', role: 'viewer' });
  await post(`${N}/agents`, { nodes: ['s2'] });
  const { id } = await post(`${N}/deployments/[deploymentId]/return`, {});
  await network.until({ live: { id } });
  const ownerEmail = callers.owner.email;
  await post(`${D}/delegations`, { name: 'part', ownerEmail, predicate: 'tcp.src = 1', share: 0 });
  await network.until({ live: { state: 'live' } }, '/delegations');

  const paged = Object.entries(document.paths)
    .filter(([, { get }]) => get?.parameters.some(({ name }) => name === 'cursor'))
    .map(([path]) => folderOf(path));
  expect(paged).toHaveLength(8);
  for (const path of paged) {
    const client = path === 'delegations' ? callers.owner : server;
    const read = async (query) => {
      const { next, ...list } = await client.call('GET', withIds(path) + query);
      return { next, items: Object.values(list)[0] };
    };
    const whole = await read('');
    expect([whole.items.length > 1, whole.next], path).toEqual([true, null]);
    const pages = [await read('?limit=1')];
    while (pages.at(-1).next) pages.push(await read(`?limit=1&cursor=${pages.at(-1).next}`));
    expect(
      pages.map(({ items }) => items),
      path,
    ).toEqual(whole.items.map((item) => [item]));
  }
});

it('shows each page only to those who may see it', async () => {
  for (const [page, { shown, sentTo }] of Object.entries(PAGES)) {
    const path = page === '.' ? '/' : `/${withIds(page)}?tab=a`;
    const signIn = page === '.' ? '/sign-in' : `/sign-in?next=${encodeURIComponent(path)}`;
    for (const who of ANYONE) {
      const { headers } = callers[who];
      const answer = await fetch(server.url + path, { headers, redirect: 'manual' });
      await answer.arrayBuffer();
      const expected = shown.includes(who) ? 200 : who === 'stranger' ? signIn : (sentTo ?? 404);
      expect
        .soft(answer.headers.get('location') ?? answer.status, `${who}: ${page}`)
        .toBe(expected);
    }
  }
});

it('lets into each room only those who may hear it, and only for as long as they may', async () => {
  await expect(callers.stranger.connect()).rejects.toThrow('Sign in');
  const sockets = [];
  for (const [event, { who, hears }] of Object.entries(EVENTS)) {
    for (const name of SIGNED_IN) {
      const [socket, heard] = [await callers[name].connect(), []];
      socket.onAny((news) => heard.push(news));
      const refusal = await socket.emitWithAck(
        event,
        ...ROOM_EVENTS[event].ids.map((id) => ids[id]),
      );
      const isIn = who.includes(name);
      expect.soft(refusal?.error.code, `${name}: ${event}`).toBe(isIn ? undefined : 'forbidden');
      sockets.push({ name, socket, heard, isIn, hears });
    }
  }
  const [inside, outside] = [true, false].map((side) =>
    sockets.filter(({ isIn }) => isIn === side),
  );
  const handTo = ({ email }) => server.call('PATCH', withIds(D), { ownerEmail: email });
  await server.call('PATCH', withIds(D), { share: 0.4 });
  await eventually(() => inside.forEach(({ heard, hears }) => expect(heard).toContain(hears)));
  for (const { socket, heard } of outside) {
    expect((await socket.emitWithAck('constructor')).error.code).toBe('not_found');
    expect(heard).toEqual([]);
  }

  await handTo(callers.operator);
  const cutOff = () => inside.filter(({ socket }) => !socket.connected).map(({ name }) => name);
  await eventually(() => expect(cutOff()).toEqual(['owner']));
  await handTo(callers.owner);
});

it('answers each method only to those who may use it', async () => {
  const steps = Object.entries(ROUTES).flatMap(([path, row]) =>
    Object.entries(row).flatMap(([method, allowed]) =>
      ANYONE.map((who) => ({ path, method, who, isAllowed: allowed.includes(who) })),
    ),
  );
  // Refusals and reads come while every id is real. Then writes; last of all, signing out.
  const turnOf = ({ path, method, isAllowed }) =>
    !isAllowed || method === 'GET' ? 0 : method !== 'DELETE' ? 1 : path === 'session' ? 3 : 2;
  steps.sort((a, b) => turnOf(a) - turnOf(b) || b.path.length - a.path.length);
  for (const { path, method, who, isAllowed } of steps) {
    const { status } = await callers[who].request(method, withIds(path) + (queries[path] ?? ''));
    const step = expect.soft(status, `${who}: ${method} ${path}`);
    if (!isAllowed) step.toBe(who === 'stranger' ? 401 : 403);
    else if (method === 'GET') step.toBeOneOf([200, 204]);
    // A write has no body, so it may well be refused, but not for who sent it.
    else step.toBeOneOf([200, 201, 202, 204, 400, 404, 409]);
  }
  expect((await server.call('GET', 'keys')).keys).toMatchObject([{ id: ids.keyId }]);
});

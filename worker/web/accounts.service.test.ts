import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createPool } from '@/lib/store/connection';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { addAccount, cookieOf, PASSWORD, signIn, tokenIn } from '../testing/accounts';
import { clientOf } from '../testing/client';
import { build, eventually, merlin, temporaryFolder } from '../testing/processes';

// Two servers on one database. The cases run in order, from a database with no accounts.
const dataDir = temporaryFolder(afterAll);
let postgres, pool, servers, url, otherUrl, stranger, ada, network;

const refused = (status, message = '') => ({
  status,
  body: { error: { message: expect.stringContaining(message) } },
});
const as = (account, at = url) => ({ ...account, ...clientOf(at, { cookie: account.cookie }) });
const add = async (role, at = url) => as(await addAccount(url, ada, role), at);
const withKey = (key, at = url) => clientOf(at, { authorization: `Bearer ${key}` });
const join = (link, rest = {}) =>
  stranger.request('POST', 'join', {
    token: tokenIn(link),
    name: 'N',
    password: PASSWORD,
    ...rest,
  });
const statuses = async (answers) => (await Promise.all(answers)).map(({ status }) => status).sort();
const isKnown = async (client) => (await client.request('GET', 'session')).status === 200;

/** A socket in the network's room, and a promise that it has been cut off. */
async function watching(client) {
  const socket = await client.connect();
  expect(await socket.emitWithAck('watch', network.id)).toBeUndefined();
  return { cutOff: once(socket, 'disconnect') };
}

beforeAll(async () => {
  build('node', 'pages');
  postgres = await startEmbeddedPostgres(dataDir);
  pool = createPool(postgres.url);
  servers = [0, 1].map(() => merlin(['serve', '--port', '0'], { DATABASE_URL: postgres.url }));
  [url, otherUrl] = await eventually(
    () => servers.map(({ output }) => /ready at (\S+)/.exec(output.stdout)[1]),
    90_000,
  );
  otherUrl = otherUrl.replace('127.0.0.1', 'localhost');
  stranger = clientOf(url);
}, 600_000);
afterAll(async () => {
  await Promise.all([...(servers ?? []).map((server) => server.stop()), pool?.end()]);
  await postgres?.close();
});

describe('the first administrator', () => {
  it('is made once, though each start printed a link and several use them at once', async () => {
    const links = servers.map(({ output }) => output.stdout);
    expect(await (await fetch(`${url}/sign-in`)).text()).toContain('no accounts yet');
    expect(await join(links[0])).toMatchObject(refused(400, 'email'));
    expect(await join(links[0], { password: 'short' })).toMatchObject(refused(400, 'at least 12'));

    const uses = [0, 0, 1, 1].map((link, n) => join(links[link], { email: `Ada${n}@Example.org` }));
    expect(await statuses(uses)).toEqual([200, 404, 404, 404]);
    const { email } = (await Promise.all(uses)).find(({ status }) => status === 200).body;
    ada = as(await signIn(url, email));
    expect((await ada.call('GET', 'people')).people).toMatchObject([{ role: 'administrator' }]);
    network = await ada.createNetwork();
  });

  it('is known to every web process, by any of its names', async () => {
    expect(await as(ada, otherUrl).call('GET', 'session')).toMatchObject({ id: ada.id });
    expect(await isKnown(as(await signIn(otherUrl, ada.email)))).toBe(true);
  });

  it('cannot be removed or demoted while alone, even by two who try at once', async () => {
    const path = `people/${ada.id}`;
    expect(await ada.request('DELETE', path)).toMatchObject(refused(409, 'only administrator'));
    const second = await add('administrator', otherUrl);
    const stepDown = (who) => who.request('PATCH', `people/${who.id}`, { role: 'viewer' });
    const answers = [ada, second].map(stepDown);
    expect(await statuses(answers)).toEqual([200, 409]);
    if ((await answers[0]).status === 200) ada = as(second);
  });
});

describe('a limit', () => {
  const windows = (change, key) =>
    pool.query(`UPDATE "RateWindow" SET ${change} WHERE key = $1`, [key]);

  it('stops guesses at the tenth, on all web processes together, until time or a reset', async () => {
    const viewer = await add('viewer');
    const attempt = (password, at = url) =>
      clientOf(at).request('POST', 'session', { email: viewer.email.toUpperCase(), password });
    const guesses = Array.from({ length: 60 }, (_, n) => attempt('wrong', n % 2 ? url : otherUrl));
    expect(await statuses(guesses)).toEqual([...Array(10).fill(401), ...Array(50).fill(429)]);
    expect(await attempt(PASSWORD)).toMatchObject(refused(429, 'Try again in 15 minutes'));
    const change = { currentPassword: PASSWORD, newPassword: PASSWORD };
    expect(await viewer.request('PUT', 'password', change)).toMatchObject(refused(429));
    expect(await isKnown(viewer)).toBe(true);

    const key = `password ${viewer.email}`;
    await windows('"endsAt" = now()', key);
    expect((await attempt('wrong')).status).toBe(401);
    await windows('count = 10', key);
    const { path } = await ada.call('POST', `people/${viewer.id}/reset`);
    expect((await join(path, { name: undefined })).status).toBe(200);
    expect((await attempt(PASSWORD)).status).toBe(200);
  });

  it('holds for attempts to sign in, whatever their emails', async () => {
    const body = JSON.stringify({ email: ada.email, password: PASSWORD });
    const attempt = () => fetch(`${url}/api/v1/session`, { method: 'POST', body });
    await windows(`count = 299, "endsAt" = now() + '1 minute'`, 'sign-in');
    expect((await attempt()).status).toBe(200);
    const { status, headers } = await attempt();
    expect([status, headers.get('retry-after')]).toEqual([429, expect.stringMatching(/^[1-6]\d$/)]);
    await windows('"endsAt" = now()', 'sign-in');
  });

  it("holds for one account's compilations, and still lets it save", async () => {
    const operator = await add('operator');
    const { path } = await operator.createNetwork();
    const compile = (client) => client.request('POST', `${path}/compilations`, {});
    await compile(operator);
    await windows('count = 599', `compile ${operator.id}`);
    expect((await compile(operator)).status).toBe(202);
    expect(await compile(operator)).toMatchObject(refused(429, 'compilations'));
    const save = (compile) =>
      operator.request('PUT', `${path}/policy`, { text: '', baseRevision: 1, compile });
    expect([(await save(true)).status, (await save(false)).status]).toEqual([429, 200]);
    expect((await compile(ada)).status).toBe(202);
  });

  it("keeps a stranger's body small", async () => {
    const body = JSON.stringify({ email: 'nobody@example.org', password: 'wrong' });
    const send = (size) => stranger.request('POST', 'session', body.padEnd(size));
    expect(await send(10_000)).toMatchObject(refused(401));
    expect(await send(10_001)).toMatchObject(refused(413, '10 kB'));
  });
});

describe('signing in', () => {
  it('does not tell a wrong password from a wrong email, and has no other door', async () => {
    const attempt = (email) => stranger.request('POST', 'session', { email, password: 'wrong' });
    expect(await attempt(ada.email)).toMatchObject(refused(401, 'wrong'));
    expect(await attempt('nobody@example.org')).toEqual(await attempt(ada.email));
    expect(await attempt('a\0@example.org')).toMatchObject(refused(400, 'email'));
    const signUp = await fetch(`${url}/api/auth/sign-up/email`, { method: 'POST', body: '{}' });
    expect(signUp.status).toBe(404);
  });

  it('sets a cookie that scripts cannot read, and that keeps to TLS if it came by that', async () => {
    const body = JSON.stringify({ email: ada.email, password: PASSWORD });
    const headers = { origin: url.replace('http', 'https') };
    const answer = await fetch(`${url}/api/v1/session`, { method: 'POST', headers, body });
    expect(answer.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax; Secure$/);
  });

  it('is not opened by a cookie with another signature, or by what the database holds', async () => {
    const [, name, token, signature] = /^(.*)=(\w+)\.(.*)$/.exec(ada.cookie);
    const [{ value: secret }] = (await pool.query('TABLE "AuthSecret"')).rows;
    const signed = (text) =>
      `${text}.${createHmac('sha256', secret).update(text).digest('base64')}`;
    const stored = (await pool.query('TABLE "Session"')).rows.map((row) => signed(row.token));
    const opens = (value) => isKnown(as({ cookie: `${name}=${encodeURIComponent(value)}` }));
    expect(await opens(signed(token))).toBe(true);
    for (const value of [
      token,
      `${token}.${signature.slice(1)}`,
      `${token}.${'A'.repeat(43)}=`,
      ...stored,
    ])
      expect(await opens(value)).toBe(false);
  });

  it('lasts until signing out, or until it runs out', async () => {
    const viewer = await add('viewer');
    const elsewhere = as(await signIn(url, viewer.email));
    const { cutOff } = await watching(as(viewer, otherUrl));
    await viewer.call('DELETE', 'session');
    await cutOff;
    expect([await isKnown(viewer), await isKnown(elsewhere)]).toEqual([false, true]);
    await pool.query('UPDATE "Session" SET "expiresAt" = now() WHERE "userId" = $1', [viewer.id]);
    expect(await isKnown(elsewhere)).toBe(false);
  });
});

describe('an invitation', () => {
  const invite = (email, by = ada) => by.call('POST', 'invitations', { email, role: 'tenant' });

  it('works once, and gives only the email and the role that it names', async () => {
    const { path } = await invite('tess@example.org');
    const uses = [1, 2].map(() => join(path, { email: 'other@example.org' }));
    expect(await statuses(uses)).toEqual([200, 404]);
    expect(await signIn(url, 'tess@example.org')).toMatchObject({ role: 'tenant' });
    const again = { email: 'Tess@example.org', role: 'operator' };
    expect(await ada.request('POST', 'invitations', again)).toMatchObject(refused(409, 'account'));
  });

  it('ends when it expires, is replaced or cancelled, or its maker is demoted', async () => {
    const maker = await add('administrator');
    const replaced = await invite('a@example.org');
    const [cancelled, expired] = [await invite('a@example.org'), await invite('b@example.org')];
    const orphaned = await invite('c@example.org', maker);
    expect((await ada.call('GET', 'invitations')).invitations).toHaveLength(3);
    await ada.call('DELETE', `invitations/${cancelled.id}`);
    await pool.query('UPDATE "AccountLink" SET "expiresAt" = now() WHERE id = $1', [expired.id]);
    await ada.call('PATCH', `people/${maker.id}`, { role: 'operator' });
    for (const { path } of [replaced, cancelled, expired, orphaned]) {
      expect(await join(path)).toMatchObject(refused(404, 'expired'));
    }
    expect((await ada.call('GET', 'invitations')).invitations).toEqual([]);
  });
});

describe('a password', () => {
  const NEW = 'another long password';

  it('is changed by one who knows it, which ends their other sessions', async () => {
    const viewer = await add('viewer');
    const change = (currentPassword) => JSON.stringify({ currentPassword, newPassword: NEW });
    expect(await viewer.request('PUT', 'password', change('no'))).toMatchObject(refused(400));
    const { key } = await viewer.call('POST', 'keys', { name: 'ci' });
    const byKey = await withKey(key).request('PUT', 'password', change(PASSWORD));
    expect(byKey).toMatchObject(refused(403, 'key'));

    const options = { method: 'PUT', headers: viewer.headers, body: change(PASSWORD) };
    const cookie = cookieOf(await fetch(`${url}/api/v1/password`, options));
    expect([await isKnown(viewer), await isKnown(as({ cookie }))]).toEqual([false, true]);
    await expect(signIn(url, viewer.email)).rejects.toThrow('wrong');
    await signIn(url, viewer.email, NEW);
  });

  it("is reset by an administrator's link, or by one from the command line", async () => {
    const viewer = await add('viewer');
    const { cutOff } = await watching(viewer);
    const { path } = await ada.call('POST', `people/${viewer.id}/reset`);
    expect((await join(path, { password: NEW })).body).toMatchObject({ id: viewer.id });
    await cutOff;
    expect(await join(path)).toMatchObject(refused(404));

    const reset = (email) => merlin(['reset-password', email, '--data-dir', dataDir]).ended;
    const [made, unknown] = await Promise.all([reset(viewer.email), reset('nobody@example.org')]);
    expect(unknown).toMatchObject({ status: 1, stderr: expect.stringContaining(ada.email) });
    expect((await join(made.stdout)).body).toMatchObject({ id: viewer.id });
  });
});

describe('an API key', () => {
  it("acts in its owner's name and present role, until it is revoked", async () => {
    const operator = await add('operator');
    const { id, key } = await operator.call('POST', 'keys', { name: 'pipeline' });
    const script = withKey(key, otherUrl);
    const deployed = await script.network(network.id).deploy();
    expect(deployed.actor).toBe(operator.email);
    const actors = (await network.get('/audit')).entries.map(({ actor }) => actor);
    expect(actors).toContain(operator.email);
    const many = Array.from({ length: 20 }, () => script.request('GET', 'networks'));
    expect(new Set(await statuses(many))).toEqual(new Set([200]));

    await ada.call('PATCH', `people/${operator.id}`, { role: 'viewer' });
    expect(await script.request('DELETE', network.path)).toMatchObject(refused(403, 'viewer'));
    expect(await ada.request('DELETE', `keys/${id}`)).toMatchObject(refused(404));
    const { cutOff } = await watching(script);
    await operator.call('DELETE', `keys/${id}`);
    await cutOff;
    expect(await isKnown(script)).toBe(false);
  });

  it('is shown once, and like links, passwords and cookies is neither stored nor logged', async () => {
    const { key } = await ada.call('POST', 'keys', { name: 'secret' });
    const { path } = await ada.call('POST', 'invitations', { email: 'z@z.org', role: 'viewer' });
    const tables = ['ApiKey', 'AccountLink', 'Account', 'Session'].map(
      async (table) => (await pool.query(`SELECT * FROM "${table}"`)).rows,
    );
    const logs = servers.map(({ output }) => output.stderr);
    const kept = JSON.stringify([await ada.call('GET', 'keys'), await Promise.all(tables), logs]);
    expect(kept).toContain('z@z.org');
    const [, cookie] = /=(\w{32})\./.exec(ada.cookie);
    for (const secret of [key, tokenIn(path), PASSWORD, cookie]) expect(kept).not.toContain(secret);
  });
});

it('takes the rooms of one who is demoted or removed, on another web process', async () => {
  const [demoted, removed] = [await add('viewer', otherUrl), await add('operator', otherUrl)];
  const { key } = await removed.call('POST', 'keys', { name: 'left behind' });
  const sockets = await Promise.all([demoted, removed, withKey(key)].map(watching));
  await ada.call('PATCH', `people/${demoted.id}`, { role: 'tenant' });
  await ada.call('DELETE', `people/${removed.id}`);
  await Promise.all(sockets.map(({ cutOff }) => cutOff));
  const again = await (await demoted.connect()).emitWithAck('watch', network.id);
  expect(again.error.code).toBe('forbidden');
  await expect(removed.connect()).rejects.toThrow('Sign in');
});

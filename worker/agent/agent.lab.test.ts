import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { io } from 'socket.io-client';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { AGENT_PATH, PROTOCOL_VERSION } from '@/lib/agent/protocol';
import { requireLab } from '@/lib/lab/testing/harness';
import { WEB } from '../testing/networks';
import { startPlainNetwork } from '../testing/plain-network';
import { build, eventually, merlin, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

const canRun = await requireLab();

const POLICY = `
[ ping : ip.proto = 1 and ip.src in {10.0.0.1, 10.0.0.3} -> .* ;
  web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and tcp.dst = 80 -> .* ],
min(web, 10Mbps) and max(web, 15Mbps)`;

const scratch = temporaryFolder(afterAll);
let server, network, plain, switches, hosts, front;

/** A proxy on loopback that stays at one address while the server behind it restarts. */
async function startProxy(create = createServer) {
  const sockets = new Set();
  const proxy = create((near) => {
    const far = connect(Number(new URL(server.url).port), '127.0.0.1');
    for (const end of [near, far]) {
      sockets.add(end.on('error', () => {}).on('close', () => [near, far].map((s) => s.destroy())));
    }
    near.pipe(far).pipe(near);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const close = () => [proxy.close(), ...[...sockets].map((socket) => socket.destroy())];
  return { port: proxy.address().port, sockets, close };
}

beforeAll(async () => {
  if (!canRun) return;
  build('node', 'pages');
  server = await startServer(join(scratch, 'data'));
  network = await server.createNetwork({ policy: POLICY });
  plain = await startPlainNetwork((await network.get()).topology.topology);
  front = await startProxy();
}, 600_000);
afterAll(() => Promise.all([plain?.close(), server?.stop(), front?.close()]));

const invite = (nodes, rest = {}) =>
  server.call('POST', `${network.path}/agents`, { nodes, ...rest });
const agents = async () => (await network.get('/agents')).agents;
const stateOf = async (node) =>
  (await agents()).findLast(({ nodes }) => nodes.includes(node)).state;
const refusal = (text) => ({ status: 1, stderr: expect.stringContaining(text) });

async function enrol(nodes) {
  const { token, agent } = await invite(nodes);
  const running = plain.startAgent(`http://127.0.0.1:${front.port}`, nodes, token);
  await running.connected();
  return { ...running, token, id: agent.id };
}

it('shows mismatches before Deploy, and refuses it until they are mended', async () => {
  const compilationId = (await network.compile()).id;
  const deploy = () =>
    server.request('POST', `${network.path}/deployments`, { compilationId, target: 'live' });
  expect((await deploy()).body.error.message).toContain('h1 has no agent');

  await plain.exec('h1', ['tc', 'qdisc', 'add', 'dev', 'eth0', 'root', 'handle', '7:', 'htb']);
  const port = plain.interfaceOf('s1', 3);
  await plain.exec('s1', ['tc', 'qdisc', 'add', 'dev', port, 'root', 'handle', '7:', 'pfifo']);
  [switches, hosts] = await Promise.all([enrol(['s1', 's2']), enrol(['h1', 'h2', 'h3'])]);
  const { diagnostics } = await network.get(`/agents/preflight?compilationId=${compilationId}`);
  expect(diagnostics.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    expect.stringContaining('error eth0 of h1 has a root qdisc'),
    expect.stringContaining('error port 3 of s1 has a root qdisc'),
    expect.stringMatching(/^warning .* of s1 .* ignores queues/),
    expect.stringMatching(/^warning .* of s2 .* ignores queues/),
  ]);
  expect((await deploy()).status).toBe(409);

  await Promise.all([hosts.stop('SIGKILL'), switches.stop()]);
  await eventually(async () => expect(await stateOf('h1')).toBe('offline'));
  await plain.exec('h1', ['tc', 'qdisc', 'delete', 'dev', 'eth0', 'root']);
  await plain.exec('s1', ['tc', 'qdisc', 'delete', 'dev', port, 'root']);
  [switches, hosts] = [switches, hosts].map((agent) => ({ ...agent, ...agent.restart() }));
  await Promise.all([switches.connected(), hosts.connected()]);
});

it('deploys to a plain network, and charts its traffic', async () => {
  expect(await plain.pings('h1', 'h3')).toBe(false);
  await network.deploy('live');
  expect(await Promise.all([plain.pings('h1', 'h3'), plain.pings('h2', 'h3')])).toEqual([
    true,
    false,
  ]);
  await expect(network.send(WEB)).rejects.toThrow('no test traffic on live devices');
  const pings = plain.spawn('h1', ['ping', '-q', '-i', '0.1', '-s', '1208', '10.0.0.3']);
  // Each way, 10 frames a second of 1,250 bytes. Ping is some milliseconds late with each.
  expect((await network.delivers('ping', 2e5)).simulated).toBe(false);
  // The switch's own count of the trunk, and tc's of the queue before it.
  await eventually(async () => {
    const { statements, links, queues } = (await network.get('/samples')).samples.at(-1);
    const queue = queues.find(({ link, from }) => link === 2 && from === 'a');
    const eachWay = statements.find(({ name }) => name === 'ping').deliveredBps / 2;
    for (const bps of [links[2].abBps, queue.sentBps]) expect(bps / eachWay).toBeCloseTo(1, 0.5);
  });
  await pings.stop();
});

it('keeps forwarding with the server away, and its agents come back by themselves', async () => {
  await server.stop();
  expect(await plain.pings('h1', 'h3')).toBe(true);
  server = await startServer(join(scratch, 'data'));
  network = server.network(network.id);
  await eventually(async () =>
    expect(await agents()).toMatchObject([{ state: 'online' }, { state: 'online' }]),
  );
  await network.setPolicy(POLICY.replace('10.0.0.1,', '10.0.0.2,'));
  await network.deploy('live');
  expect(await plain.pings('h2', 'h3')).toBe(true);
});

it('learns of a link that goes down, and of its return', async () => {
  await plain.setLink(0, 'down');
  await network.until({ devices: { downLinks: [0] } });
  await plain.setLink(0, 'up');
  await network.until({ devices: { downLinks: [] } });
});

it('cuts off a revoked agent, refuses it afterwards, and leaves its devices forwarding', async () => {
  const taken = await server.request('POST', `${network.path}/agents`, { nodes: ['h1'] });
  expect(taken.body.error.message).toBe('An agent serves h1. Revoke it first.');
  await server.call('DELETE', `${network.path}/agents/${hosts.id}`);
  expect(await hosts.ended).toMatchObject(refusal('has been revoked'));
  expect(await hosts.restart().ended).toMatchObject(refusal('has been revoked'));
  expect(await plain.pings('h2', 'h3')).toBe(true);
  const { entries } = await network.get('/audit');
  expect(entries.map(({ action }) => action)).toEqual(
    expect.arrayContaining(['agent.invited', 'agent.enrolled', 'agent.revoked']),
  );
  const { credential } = JSON.parse(readFileSync(join(hosts.stateDir, 'agent.json'))).enrolment;
  const written = JSON.stringify([server.output, hosts.output, entries, await agents()]);
  for (const secret of [hosts.token, credential]) expect(written).not.toContain(secret);
});

it("refuses a used token, an expired one, and a claim to another's node", async () => {
  const short = await invite(['h2'], { expiresInSeconds: 1 });
  const { token } = await invite(['h1']);
  const start = (nodes, token) => plain.startAgent(server.url, nodes, token).ended;
  const [used, claim] = await Promise.all([
    start(['s2', 's1'], switches.token),
    start(['h1', 's1'], token),
  ]);
  expect(used).toMatchObject(refusal('has been used'));
  expect(claim).toMatchObject(refusal('may not serve s1'));
  await eventually(async () => expect(await stateOf('h2')).toBe('expired'));
  expect(await start(['h2'], short.token)).toMatchObject(refusal('has expired'));
  expect([await stateOf('h1'), await stateOf('s1')]).toEqual(['waiting', 'online']);
});

it("cuts off an agent that reports for another's node", async () => {
  const { token } = await invite(['h3']);
  const auth = { version: PROTOCOL_VERSION, credential: 'c'.repeat(43), token, nodes: ['h3'] };
  const socket = io(server.url, { path: AGENT_PATH, transports: ['websocket'], auth });
  onTestFinished(() => void socket.close());
  const report = {
    node: 's1',
    place: {},
    replacesForeignQdisc: false,
    carriers: [],
    portEvents: 1,
  };
  socket.emit('report', JSON.stringify([report]));
  expect(await once(socket, 'refused')).toEqual(['This agent may not report for s1.']);
  expect((await agents()).at(-1)).toMatchObject({ nodes: ['h3'], report: null });
});

it('verifies the certificate of a TLS proxy', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratch, name));
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const make = ['req', '-x509', '-newkey', 'ed25519', '-nodes', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...make, ...subject], { stdio: 'pipe' });
  const files = { key: readFileSync(key), cert: readFileSync(cert) };
  const proxy = await startProxy((listener) => createTlsServer(files, listener));
  onTestFinished(() => void proxy.close());
  const { token } = await invite(['h1']);
  const start = (...flags) =>
    plain.startAgent(`https://127.0.0.1:${proxy.port}`, ['h1'], token, flags);
  expect(await start().ended).toMatchObject(refusal('cannot be verified'));
  expect(await stateOf('h1')).toBe('waiting');
  const trusting = start('--ca', cert);
  await trusting.connected();
  expect((await trusting.stop()).status).toBe(0);
});

it('does not dial a plain address that is not on loopback', async () => {
  const proxy = await startProxy();
  onTestFinished(() => void proxy.close());
  // Were it dialled, this address would lead to the proxy.
  const flags = ['--server', `ws://0.0.0.0:${proxy.port}`, '--bridge', 's1=br0'];
  const agent = merlin(['agent', ...flags, '--state-dir', scratch], {
    MERLIN_AGENT_TOKEN: 'token',
    OVS_RUNDIR: scratch,
  });
  onTestFinished(() => void agent.stop());
  expect(await agent.ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs TLS'),
  });
  expect(proxy.sockets.size).toBe(0);
});

it.each([
  [AGENT_PATH, { host: 'merlin.example' }, true],
  [AGENT_PATH, { host: 'merlin.example', origin: 'https://merlin.example' }, false],
  ['/socket.io/', { host: 'merlin.example' }, false],
])('lets a socket to %s with %j in: %s', async (path, headers, isLetIn) => {
  const key = { 'sec-websocket-key': btoa('k'.repeat(16)), 'sec-websocket-version': '13' };
  const asked = request(`${server.url}${path}?EIO=4&transport=websocket`, {
    headers: { connection: 'upgrade', upgrade: 'websocket', ...key, ...headers },
  }).end();
  const [answer] = await Promise.race([once(asked, 'upgrade'), once(asked, 'response')]);
  answer.socket.destroy();
  expect(answer.statusCode).toBe(isLetIn ? 101 : 400);
});

import { addAccount, PASSWORD, signIn, tokenIn } from '@/worker/testing/accounts';
import { fileOf } from './formats';
import { type Limit, line, mesh, padded, star, times, topologyOf } from './limit';
import { statement } from './policies';
import { all, filled, requested } from './requests';
import type { CappedServer } from './server';

const ANY = statement('true');
const FLOW = { src: 'h1', dst: 'h2', protocol: 'tcp', port: 80 };

async function compiled(server: CappedServer, topology = line(2)) {
  const network = await server.createNetwork(topology, ANY);
  const compilationId = await server.compile(network);
  const deploy = () =>
    server.call('POST', `${network}/deployments`, { compilationId, target: 'simulator' });
  return { network, compilation: `${network}/compilations/${compilationId}`, deploy };
}

async function deployed(server: CappedServer): Promise<string> {
  const { network, deploy } = await compiled(server);
  await deploy();
  await server.until<{ live?: object }>(network, ({ live }) => live);
  return network;
}

let invited = 0;

async function join(server: CappedServer, email: string, password: string): Promise<void> {
  const invitation = { email, role: 'viewer' };
  const { path } = await server.call<{ path: string }>('POST', 'invitations', invitation);
  await server.call('POST', 'join', { token: tokenIn(path), name: 'Guest', password });
  await signIn(server.url, email, password);
}

const inApi = (limit: Limit): Limit => ({ statedIn: 'api.md', ...limit });

export const API_LIMITS: Limit[] = [
  inApi({
    what: 'Request body',
    most: 32_000_000,
    attempt: requested((size, server) => {
      const body = { name: 'large', topology: line(2), policy: padded(ANY, 16_000_000) };
      return server.call('POST', 'networks', JSON.stringify(body).padEnd(size));
    }),
    far: 100_000_000,
    says: '32 MB',
  }),
  inApi({
    what: 'Request body of a stranger',
    most: 10_000,
    isCheap: true,
    attempt: requested((size, server) => {
      const body = { email: server.administrator.email, password: PASSWORD };
      return server.call('POST', 'session', JSON.stringify(body).padEnd(size));
    }),
    says: '10 kB',
  }),
  {
    what: 'Bytes in a file that is sent to the API in base64',
    most: 23_999_000,
    attempt: requested(async (size, server) => {
      const contentBase64 = btoa(fileOf('GML', 20_000, 100_000).padEnd(size));
      const preview = await server.call<{ topology?: object }>('POST', 'topologies/preview', {
        contentBase64,
      });
      if (!preview.topology) throw new Error(JSON.stringify(preview));
    }),
    far: 75_000_000,
    says: '32 MB',
  },
  {
    what: 'Nodes',
    most: 20_000,
    by: 'stored, compiled and deployed',
    attempt: requested(async (size, server) => {
      const links = mesh(size - 2, 99_998).map((ends) => ends.map((end) => `s${end}`));
      const pairs = [['h1', 's0'], ['h2', 's100'], ...links] as [string, string][];
      const { network, deploy } = await compiled(server, topologyOf(pairs));
      await deploy();
      await server.until<{ live?: object }>(network, ({ live }) => live);
      await server.call('DELETE', network);
    }),
    far: 99_000,
  },
  {
    what: 'Characters in a policy',
    most: 16_000_000,
    by: 'stored and compiled',
    attempt: requested(async (size, server) =>
      server.compile(await server.createNetwork(line(2), padded(ANY, size))),
    ),
    far: 31_000_000,
  },
  inApi({
    what: 'Network name',
    most: 200,
    isCheap: true,
    attempt: requested((size, server) => server.createNetwork(line(2), ANY, 'n'.repeat(size))),
  }),
  inApi({
    what: '`timeLimitSeconds`',
    most: 3600,
    attempt: requested(async (timeLimitSeconds, server) =>
      server.compile(await server.createNetwork(line(2), ANY), { timeLimitSeconds }),
    ),
    says: '3600',
  }),
  inApi({
    what: '`gap`',
    most: 1,
    attempt: requested(async (gap, server) =>
      server.compile(await server.createNetwork(line(2), ANY), { gap }),
    ),
    says: 'from 0 to 1',
  }),
  inApi({
    what: 'Bytes in the `payload` of a flow',
    most: 1000,
    attempt: requested(async (size, server) => {
      const payload = 'é'.repeat(size / 2);
      const network = await deployed(server);
      await server
        .call('POST', `${network}/traffic`, { ...FLOW, payload })
        .finally(() => server.call('DELETE', network));
    }),
    says: '1000',
  }),
  inApi({
    what: 'Characters in the `packet` of a trace',
    most: 2000,
    attempt: requested(async (size, server) => {
      const query = new URLSearchParams({ from: 'h1', to: 'h2' });
      query.set('packet', `tcp.dst =${'80'.padStart(size - 9)}`);
      await server.call('GET', `${(await compiled(server)).compilation}/trace?${query}`);
    }),
    far: 15_000,
    says: '2000',
  }),
  inApi({
    what: 'Traces that wait',
    most: 32,
    attempt: requested(async (size, server) => {
      const { compilation } = await compiled(server, line(400));
      await all(times(size, () => server.call('GET', `${compilation}/trace?from=h1&to=h2`)));
    }),
    far: 200,
    says: 'Too many traces are waiting',
  }),
  inApi({
    what: 'Classes in a page',
    most: 1000,
    attempt: requested(async (size, server) => {
      const { compilation } = await compiled(server, star(40));
      await server.call(
        'GET',
        `${compilation}/usage/classes?node=s1&statement=x&direction=out&limit=${size}`,
      );
    }),
    says: '1000',
  }),
  inApi({
    what: 'Items in a page of a list',
    most: 200,
    isCheap: true,
    attempt: requested((size, server) => server.call('GET', `networks?limit=${size}`)),
  }),
  {
    what: 'Deployments that wait',
    most: 20,
    statedIn: 'deploying.md',
    attempt: requested(async (size, server) => {
      const { network, deploy } = await compiled(server);
      let last: { id: string };
      await server.without('deployer', async () => {
        for (let count = 0; count < size; count++) last = await deploy();
      });
      await server.until<{ live?: { id: string } }>(network, ({ live }) => live?.id === last.id);
      await server.call('DELETE', network);
    }),
  },
  {
    what: 'Characters in a password',
    most: 128,
    statedIn: 'accounts.md',
    attempt: requested((size, server) =>
      join(server, `guest${++invited}@example.org`, 'p'.repeat(size)),
    ),
  },
  {
    what: 'Characters in an email address',
    most: 254,
    attempt: requested((size, server) =>
      join(server, '@example.org'.padStart(size, 'a'), PASSWORD),
    ),
  },
  {
    what: 'Characters in the name of a person or an API key',
    most: 200,
    attempt: requested(async (size, server) => {
      const name = 'n'.repeat(size);
      await server.call('DELETE', `keys/${(await server.call('POST', 'keys', { name })).id}`);
      await addAccount(server.url, server.administrator, 'viewer', name);
    }),
  },
  {
    what: 'API keys of an account',
    most: 50,
    statedIn: 'accounts.md',
    attempt: filled(async (server) => (at) => server.call('POST', 'keys', { name: `key ${at}` })),
  },
  inApi({
    what: "Seconds that an agent's token lasts",
    most: 604_800,
    isCheap: true,
    attempt: requested(async (expiresInSeconds, server) => {
      const network = await server.createNetwork(line(2));
      await server.call('POST', `${network}/agents`, { nodes: ['s1'], expiresInSeconds });
    }),
    says: '604800',
  }),
  // Last, since its flows go on running.
  inApi({
    what: 'Test flows',
    most: 32,
    attempt: filled(async (server) => {
      const network = await deployed(server);
      return (at) => server.call('POST', `${network}/traffic`, { ...FLOW, port: at + 1 });
    }),
  }),
];

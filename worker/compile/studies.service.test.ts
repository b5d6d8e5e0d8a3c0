import { afterAll, beforeAll, expect, it } from 'vitest';
import { guaranteeing, POLICY, WITH_DETOUR } from '../testing/networks';
import { build, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

const dataDir = temporaryFolder(afterAll);
let server;

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
}, 600_000);
afterAll(() => server?.stop());

it('previews what Deploy then does, also while a link is down', async () => {
  const network = await server.createNetwork({ topology: WITH_DETOUR });
  const preview = async (policy, target = 'simulator') => {
    await network.setPolicy(policy);
    return network.get(`/compilations/${(await network.compile()).id}/preview?target=${target}`);
  };
  const expectDeployToMatch = async ({ devices }) => {
    const { id } = await network.deploy();
    expect((await network.get(`/deployments/${id}`)).devices).toMatchObject(devices);
    return id;
  };

  const first = await preview(POLICY);
  expect(first).toMatchObject({ deploymentId: null, counts: { added: 7 } });
  const deploymentId = await expectDeployToMatch(first);
  const nothing = { devices: [], statements: [], rebuilds: false };
  expect(await preview(`# a note${POLICY}`)).toMatchObject({ deploymentId, ...nothing });
  expect(await preview(POLICY, 'live')).toMatchObject({ deploymentId: null, counts: { added: 7 } });

  await server.call('PUT', `${network.path}/links/2`, { up: false });
  await network.until({ live: { reason: 'failure' } });
  expect(await preview(`# another${POLICY}`)).toMatchObject({ downLinks: [2], ...nothing });
  const raised = await preview(guaranteeing(18));
  expect(raised.counts).toEqual({ guaranteeRaised: 1 });
  await expectDeployToMatch(raised);
});

it('makes a what-if report, and again when more time may complete it', async () => {
  const network = await server.createNetwork({ topology: WITH_DETOUR, policy: guaranteeing(30) });
  const path = `/compilations/${(await network.compile()).id}/what-if`;
  const ask = (body) => server.call('POST', network.path + path, body);
  expect((await server.request('GET', network.path + path)).status).toBe(204);

  await ask({ timeLimitSeconds: 1e-9 });
  await network.until({ report: { failures: [], unexamined: [0, 1, 2, 3, 4, 5] } }, path);
  expect(await ask({})).toMatchObject({ state: 'queued', report: null });
  const done = await network.until({ state: 'done', report: { unexamined: [] } }, path);
  expect(done.report.failures[4].unguaranteed.statements).toEqual([
    { statement: 'web', count: 1, pairs: [{ src: 'h1', dst: 'h3' }] },
  ]);
  expect(await ask({ timeLimitSeconds: 100 })).toEqual(done);
});

it("refuses a compilation that has no plan, or is another network's", async () => {
  const [network, other] = [
    await server.createNetwork({ policy: guaranteeing(500) }),
    await server.createNetwork(),
  ];
  const { id } = await network.compile();
  const statuses = async ({ path }) => [
    (await server.request('POST', `${path}/compilations/${id}/what-if`)).status,
    (await server.request('GET', `${path}/compilations/${id}/preview?target=lab`)).status,
  ];
  expect(await statuses(network)).toEqual([409, 409]);
  expect(await statuses(other)).toEqual([404, 404]);
});

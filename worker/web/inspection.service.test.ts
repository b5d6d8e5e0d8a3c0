import { afterAll, beforeAll, expect, it } from 'vitest';
import { outputFiles } from '@/lib/pipeline/output-files';
import { compileText } from '@/lib/pipeline/testing/run';
import { holdToDocument } from '../testing/documented';
import { guaranteeing, POLICY, TOPOLOGY, WITH_DETOUR } from '../testing/networks';
import { build, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

const dataDir = temporaryFolder(afterAll);
let server;

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
  await holdToDocument(server.url);
}, 600_000);
afterAll(() => server?.stop());

const DONE = { state: 'done' };

it('serves the files of `compile --out` under safe names, and to no tenant', async () => {
  const hostile = '../"<b>é; filename=x.html';
  const renamed = JSON.stringify(TOPOLOGY).replaceAll('"s1"', JSON.stringify(hostile));
  const network = await server.createNetwork({ topology: JSON.parse(renamed) });
  const path = `${network.path}/compilations/${(await network.compile()).id}/configs`;
  const { topology } = (await network.get()).topology;
  const download = (query, { cookie }) =>
    fetch(`${server.url}/api/v1/${path}/file?${new URLSearchParams(query)}`, {
      headers: { cookie },
    });

  const served = {};
  for (const { name: node } of topology.nodes) {
    const { files } = await server.call('GET', `${path}?${new URLSearchParams({ node })}`);
    for (const { name, bytes, lines } of files) {
      const response = await download({ node, name }, server.administrator);
      expect(name).toMatch(/^\w[\w.~@-]*$/);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': 'text/plain; charset=utf-8',
        'content-disposition': `attachment; filename="${name}"`,
        'x-content-type-options': 'nosniff',
      });
      served[name] = await response.text();
      expect([served[name].length, served[name].split('\n').length - 1]).toEqual([bytes, lines]);
    }
  }
  const { plan, configs } = await compileText(POLICY, topology);
  const written = [...outputFiles(topology, plan, configs)].filter((file) => /\//.test(file.path));
  expect(served).toEqual(
    Object.fromEntries(written.map((file) => [file.path.split('/')[1], file.text])),
  );

  const flows = { node: 's2', name: 's2.flows' };
  const tenant = await server.addUser('tenant');
  expect((await download(flows, tenant)).status).toBe(403);
  expect((await tenant.request('GET', `${path}?node=s2`)).status).toBe(403);
  expect((await download({ ...flows, node: 'h1' }, server.administrator)).status).toBe(404);
  const other = await server.createNetwork();
  const elsewhere = `${path.replace(network.id, other.id)}?node=s2`;
  expect((await server.request('GET', elsewhere)).status).toBe(404);
});

it('says what is wrong with a question about users', async () => {
  const network = await server.createNetwork();
  const path = `${network.path}/compilations/${(await network.compile()).id}/usage`;
  for (const [query, status, message] of [
    ['', 400, 'Give either a link'],
    ['?link=0&node=s1', 400, 'Give either a link'],
    ['?link=-1', 400, 'link: give a whole number'],
    ['?link=4', 404, 'no such link'],
    ['?node=s9', 404, 'no such node'],
    ['/classes?link=2&statement=mail&direction=ab', 404, 'no such statement'],
    ['/classes?link=2&statement=web&direction=in', 400, 'direction: give ab or ba'],
    ['/classes?link=2&statement=web&direction=ab&limit=0', 400, 'limit:'],
  ]) {
    const answer = await server.request('GET', path + query);
    expect([answer.status, answer.body.error.message], query).toEqual([
      status,
      expect.stringContaining(message),
    ]);
  }
});

it('compares the objectives with no new compilation, and foretells what each compiles to', async () => {
  const network = await server.createNetwork({ topology: WITH_DETOUR });
  const { compilationId } = await network.deploy();
  const path = `/compilations/${compilationId}/comparison`;
  const before = await network.get();
  expect(await network.get(path)).toEqual({ alternatives: [] });
  const statement = (objective) => `${path}/statement?objective=${objective}&name=web`;
  expect((await server.request('GET', network.path + statement('shortest'))).status).toBe(409);

  await server.call('POST', network.path + path);
  const { alternatives } = await network.until({ alternatives: [DONE, DONE, DONE] }, path);
  expect(alternatives.map(({ isOwn }) => isOwn)).toEqual([true, false, false]);
  expect(await server.call('POST', network.path + path)).toEqual({ alternatives });
  expect(await network.get()).toMatchObject({ compilation: before.compilation, live: before.live });
  expect(alternatives[1].outcome.figures).toMatchObject({ hops: 4, peakRatio: 16 / 50 });

  for (const { objective, outcome } of alternatives) {
    const { report } = await network.compile({ objective, reoptimize: true });
    expect(report.reserved).toEqual(outcome.reserved);
    const { selected } = await network.get(statement(objective));
    expect(selected.route.path).toEqual(report.guaranteed[0].path);
  }

  // One that keeps the deployed paths is not its objective's own choice.
  const kept = `/compilations/${(await network.compile()).id}/comparison`;
  await server.call('POST', network.path + kept);
  await network.until({ alternatives: [{ ...DONE, isOwn: false }, DONE, DONE] }, kept);
  expect(await network.get(path)).toEqual({ alternatives: [] });

  await network.setPolicy(guaranteeing(500));
  const refused = `${network.path}/compilations/${(await network.compile()).id}/comparison`;
  expect((await server.request('POST', refused)).status).toBe(409);
});

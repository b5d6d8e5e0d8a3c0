// Merlin as a user gets it. `npm run test:git-install` runs the same on an install from the git URL.
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '@/worker/paths';
import { becomeAdministrator } from '@/worker/testing/accounts';
import { clientOf } from '@/worker/testing/client';
import { FLOOD, POLICY, TOPOLOGY, WEB } from '@/worker/testing/networks';
import { build, temporaryFolder } from '@/worker/testing/processes';
import { changedSince, filesIn, install, run, serve, userAt } from './testing/install';

const SOURCE = process.env.MERLIN_INSTALL_FROM ?? 'tarball';
const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

const folder = temporaryFolder(afterAll);
chmodSync(folder, 0o755);
const project = join(folder, 'a project');
const installed = join(project, 'node_modules', 'merlin');
const command = join(project, 'node_modules', '.bin', 'merlin');
const read = (path) => readFileSync(join(installed, path), 'utf8');

const ordinary = userAt(join(folder, 'a home'), isRoot ? NOBODY : undefined);
const users = [{ title: 'an ordinary user', ...ordinary }];
// Too slow for every run.
if (isRoot && SOURCE === 'git') users.push({ title: 'root', ...userAt(join(folder, 'root')) });

beforeAll(async () => {
  if (SOURCE === 'tarball') {
    build('node');
    writeFileSync(join(ROOT, 'dist', 'chunk-OF-AN-EARLIER-BUILD.js'), '');
  }
  await install(project, SOURCE);
  // Next.js hides a write that fails. Where root does not run it, it must be able to write here.
  if (isRoot && SOURCE === 'tarball')
    await run('chown', ['-R', `${NOBODY}`, join(installed, '.next')]);
}, 900_000);

describe(`the package from a ${SOURCE} source`, () => {
  it('holds no tests, sources, caches, maps or old chunks', () => {
    const unwanted = /\.test\.|testing\/|(?<!\.d)\.tsx?$|cache\/|\.map$|\.nft\.|^scripts\/|EARLIER/;
    const files = filesIn(installed);
    expect(files.filter((path) => unwanted.test(path))).toEqual([]);
    const bytes = files.reduce((sum, path) => sum + statSync(join(installed, path)).size, 0);
    expect(bytes).toBeLessThan(40e6);
  });

  it('carries the licences of what it bundles', () => {
    for (const name of ['pg-protocol', 'cytoscape', '@fontsource-variable/inter'])
      expect(read('dist/NOTICES.txt').split(`== ${name} `)[1].split('\n== ')[0]).toMatch(
        /Copyright/,
      );
  });

  it('does not tell where it was built', () => {
    const builtIn = SOURCE === 'git' ? 'git-clone' : `"${ROOT}`;
    expect(filesIn(installed).filter((path) => read(path).includes(builtIn))).toEqual([]);
  });

  // Whoever has the package has these keys. They guard server actions, middleware and cached pages.
  it("has nothing that rests on the keys of Next.js's build", () => {
    const manifest = (name) => JSON.parse(read(`.next/${name}-manifest.json`));
    const { node, edge } = manifest('server/server-reference');
    const { middleware } = manifest('server/middleware');
    const { functions } = manifest('server/functions-config');
    const { routes, dynamicRoutes } = manifest('prerender');
    expect({ ...node, ...edge, ...middleware, ...dynamicRoutes }).toEqual({});
    expect(functions).not.toHaveProperty('/_middleware');
    expect(Object.keys(routes).sort()).toEqual(['/_global-error', '/icon.svg']);
  });
});

it.each(users)('serves the main job for $title, and writes only to the home', async (user) => {
  const started = Date.now();
  const { url, printed, stop } = await serve(command, user);
  const { cookie } = await becomeAdministrator(url, printed);
  const client = clientOf(url, { cookie });

  const contentBase64 = btoa(JSON.stringify(TOPOLOGY));
  const { topology } = await client.call('POST', 'topologies/preview', { contentBase64 });
  const network = await client.createNetwork({ topology, policy: POLICY });
  await network.deploy('simulator');
  await network.send(WEB);
  await network.send(FLOOD);
  await network.delivers('web', 16e6);

  const page = await fetch(`${url}/networks/${network.id}`, {
    headers: { cookie },
    redirect: 'error',
  });
  expect(page.status).toBe(200);
  const assets = new Set((await page.text()).match(/\/_next\/static\/[\w./~-]+\.(js|css)/g));
  expect(assets.size).toBeGreaterThan(2);
  for (const path of [...assets, '/icon.svg']) {
    const response = await fetch(url + path);
    await response.arrayBuffer();
    expect(response.status, path).toBe(200);
  }

  const ended = await stop();
  expect(ended.printed).not.toMatch(/EACCES|"level":(50|60|"error"|"fatal")/);
  expect(ended.status).toBe(0);
  const dataDir = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
  expect(existsSync(join(user.home, dataDir, 'merlin/postgres/PG_VERSION'))).toBe(true);
  expect(changedSince(project, started)).toEqual([]);
});

describe('the library', () => {
  const manual = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
  const block = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(manual)[1];
  const node = (...args) => run(ordinary.node, args, { ...ordinary.options, cwd: project });

  it("passes a strict type check of the manual's example, which prints what the manual says", async () => {
    const misuse = "// @ts-expect-error\nexport const wrong = () => compile('topology', policy);\n";
    writeFileSync(join(project, 'example.ts'), block('ts') + misuse);
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      skipDefaultLibCheck: true,
      module: 'nodenext',
      target: 'es2022',
      types: [],
    };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    const checked = await run(process.execPath, [tsc, '-p', project]).catch((error) => error);
    expect(checked.stdout).toBe('');
    expect((await node('example.js')).stdout).toBe(block('text'));
  });

  it('offers five functions, and no other path', async () => {
    const script = `
      const paths = ['dist/library.js', 'dist/merlin.js', 'package.json'];
      const faults = paths.map((path) => import('merlin/' + path).catch(({ code }) => code));
      console.log(JSON.stringify([Object.keys(await import('merlin')), await Promise.all(faults)]));`;
    expect(JSON.parse((await node('--input-type=module', '-e', script)).stdout)).toEqual([
      ['check', 'compile', 'importTopology', 'parse', 'verify'],
      Array(3).fill('ERR_PACKAGE_PATH_NOT_EXPORTED'),
    ]);
  });
});

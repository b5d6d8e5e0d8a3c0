import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { runDirectoryOf } from '@/lib/lab/run-directory';
import { requireLab, run, uniqueName } from '@/lib/lab/testing/harness';
import { build } from '@/worker/testing/processes';

await requireLab();

beforeAll(() => build('node'));

const SWITCH = 'New York; $(core) "1"';
const TOPOLOGY = {
  version: 1,
  nodes: [
    { name: 'h1', kind: 'host', ip: '10.0.0.1' },
    { name: 'h2', kind: 'host', ip: '10.0.0.2' },
    {
      name: SWITCH,
      kind: 'switch',
      functions: ['dpi', 'scrub', 'box'],
      parameters: { box: { port: 9 } },
    },
  ],
  links: ['h1', 'h2'].map((a) => ({ a, b: SWITCH, capacityBps: 1e8 })),
};

const merlin = (...args) => run([process.execPath, 'dist/merlin.js', ...args]);

test('up, deploy, exec, functions, link and down', async () => {
  const name = uniqueName();
  const folder = mkdtempSync(join(tmpdir(), 'merlin-'));
  const lab = (command, ...args) => merlin('lab', command, '--name', name, ...args);
  onTestFinished(async () => {
    await lab('down');
    rmSync(folder, { recursive: true });
  });
  const file = (text) => {
    writeFileSync(join(folder, 'input'), text);
    return join(folder, 'input');
  };
  const ping = async () => (await lab('exec', 'h1', '--', 'ping', '-c1', '-W1', '10.0.0.2')).status;
  const refusal = (text) => ({ status: 1, stderr: expect.stringContaining(text) });

  expect(await lab('up', file(JSON.stringify(TOPOLOGY)))).toMatchObject({ status: 0 });
  expect(await lab('up', file(JSON.stringify(TOPOLOGY)))).toMatchObject(refusal('already up'));
  expect(await lab('deploy', file('[ all : true -> .* dpi .* ]'))).toMatchObject({ status: 0 });

  for (const policy of ['[ x : true -> .* ], min(x, 1Gbps)', '[ x : true -> .* scrub .* ]']) {
    expect(await lab('deploy', file(policy))).toMatchObject(refusal('nothing was deployed'));
  }
  const external = await lab('deploy', file('[ x : true -> .* box .* ]'));
  expect(external).toMatchObject(refusal('is an external appliance'));
  expect(await ping()).toBe(0);
  const again = await lab('deploy', file('# The same.\n[ all : true -> .* dpi .* ]'));
  expect(again.stdout).toContain('nodes changed: 0');
  expect((await lab('functions')).stdout).toBe(
    `"dpi" on ${JSON.stringify(SWITCH)}: 2 seen, 0 dropped\n`,
  );

  expect(await lab('exec', 'h2', '--', 'sh', '-c', 'pwd; echo err >&2; exit 7')).toEqual({
    status: 7,
    stdout: `${process.cwd()}\n`,
    stderr: 'err\n',
  });
  const dump = 'ovs-ofctl -O OpenFlow13 dump-flows $MERLIN_BRIDGE';
  expect((await lab('exec', SWITCH, '--', 'sh', '-c', dump)).stdout).toContain('cookie=0x4d4c');
  expect(await lab('exec', 'h9', '--', 'true')).toMatchObject(refusal('no node named "h9"'));

  expect(await lab('link', SWITCH, 'h2', 'down')).toMatchObject({ status: 0 });
  expect(await ping()).toBe(1);
  expect(await lab('link', 'h2', SWITCH, 'up')).toMatchObject({ status: 0 });
  expect(await ping()).toBe(0);
  expect(await lab('link', 'h1', 'h2', 'down')).toMatchObject(refusal('No link joins'));

  expect(await lab('down')).toMatchObject({ status: 0 });
  expect(existsSync(runDirectoryOf(name))).toBe(false);
  expect(await lab('exec', 'h1', '--', 'true')).toMatchObject(refusal('is not up'));
});

test('a wrong call ends with status 2', async () => {
  expect((await merlin('lab', 'down', '--name', '../x')).status).toBe(2);
  expect((await merlin('lab', 'up', 'no-such-file.json')).status).toBe(2);
});

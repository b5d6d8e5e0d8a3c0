// The built library, held against the built commands.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { merlin, scratchFiles } from '@/cli/testing/run';
import { ROOT } from '@/worker/paths';
import { guaranteeing, hardProblem, POLICY, TOPOLOGY } from '@/worker/testing/networks';
import { childrenOf, eventually } from '@/worker/testing/processes';

const { check, compile, importTopology, parse, verify } = await import(
  pathToFileURL(join(ROOT, 'dist/library.js')).href
);

const write = scratchFiles();
const topologyFile = write('topology', JSON.stringify(TOPOLOGY));
const folder = dirname(topologyFile);

/** Files are named as the library names its arguments. */
function printed(...args) {
  const { stdout } = merlin(...args, '--json');
  return JSON.parse(stdout, (key, value) =>
    key === 'file' ? value.slice(folder.length + 1) : value,
  );
}

describe('results equal those of the commands', () => {
  it.each([
    ['optimal', POLICY],
    ['infeasible', guaranteeing(30)],
    ['invalid', '[ a : true -> nowhere ]'],
  ])('for a compilation that is %s', async (status, policy) => {
    expect(await compile(TOPOLOGY, policy, { objective: 'min-max-ratio' })).toStrictEqual({
      ...printed('compile', topologyFile, write('policy', policy), '--objective=min-max-ratio'),
      status,
      timingsMs: expect.any(Object),
    });
  });

  it('for a check', () => {
    const policy = '[ a : true -> .* s9 .* ]';
    const result = check(policy, { topology: TOPOLOGY });
    expect(result).toStrictEqual(
      printed('check', write('policy', policy), '--topology', topologyFile),
    );
    expect(result.diagnostics).toMatchObject([{ severity: 'error', file: 'policy', column: 18 }]);
    expect(check(policy)).toEqual({ diagnostics: [] });
  });

  it('for a refinement', () => {
    const result = verify(POLICY, guaranteeing(17));
    expect(result).toStrictEqual(
      printed('verify', write('parent', POLICY), write('child', guaranteeing(17))),
    );
    expect(result).toMatchObject({ valid: false, diagnostics: [{ file: 'child' }] });
    expect(verify(POLICY, POLICY, { topology: TOPOLOGY }).valid).toBe(true);
  });

  it('for an import', () => {
    const dot = 'graph { a -- b }';
    const { topology } = importTopology(Buffer.from(dot), {
      addHosts: true,
      defaultCapacityBps: 5e6,
    });
    const flags = ['--add-hosts', '--default-capacity=5Mbps'];
    expect(topology).toEqual(printed('topology', 'show', write('dot', dot), ...flags));
  });
});

it('parses a policy to its statements and its standard form', () => {
  expect(parse('[a:tcp.dst=80\n->.*]\nforeach (s, d) in cross(hosts, hosts): true -> .*;')).toEqual(
    {
      text: '[ a : tcp.dst = 80 -> .* ]\nforeach (s, d) in cross(hosts, hosts): true -> .*;\n',
      statements: [
        { name: 'a', line: 1, endLine: 2 },
        { name: 'loop1', line: 3, endLine: 3 },
      ],
      diagnostics: [],
    },
  );
  expect(parse('[ a : -> ]')).toStrictEqual({
    statements: [],
    diagnostics: [expect.objectContaining({ severity: 'error', file: 'policy', line: 1 })],
  });
});

it('refuses a bad topology with diagnostics', async () => {
  const topology = { ...TOPOLOGY, links: [{ a: 'h1', b: 'gone', capacityBps: 1 }] };
  const diagnostics = [
    { severity: 'error', file: 'topology', message: expect.stringContaining('gone') },
  ];
  expect(await compile(topology, POLICY)).toMatchObject({ status: 'invalid', diagnostics });
  expect(verify(POLICY, POLICY, { topology })).toEqual({ valid: false, diagnostics });
  expect(importTopology('')).toStrictEqual({
    diagnostics: [{ severity: 'error', file: 'topology', message: 'this file is empty' }],
  });
});

it.each([
  [/^policy: .*expected string/, () => parse(Buffer.from(POLICY))],
  [/^child: .*expected string/, () => verify(POLICY)],
  [/^content: give a string or bytes/, () => importTopology(TOPOLOGY)],
  [/^options: .*"nodes"/, () => check(POLICY, TOPOLOGY)],
  [/^topology: give an object/, () => compile('net.json', POLICY)],
  [/^options\.gap: give a fraction/, () => compile(TOPOLOGY, POLICY, { gap: 5 })],
  [/^options: .*"timeLimit"/, () => compile(TOPOLOGY, POLICY, { timeLimit: 5 })],
])('throws for a wrong call: %s', async (message, call) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toMatch(message);
});

it("writes the devices' files, or says why it cannot", async () => {
  await compile(TOPOLOGY, POLICY, { out: join(folder, 'out') });
  expect(existsSync(join(folder, 'out/switches/s1.flows'))).toBe(true);
  await expect(compile(TOPOLOGY, POLICY, { out: topologyFile })).rejects.toThrow(
    `cannot write to ${topologyFile}`,
  );
});

describe('a long compilation', () => {
  const compilers = () =>
    childrenOf(process.pid).filter(({ command }) => command.includes('library-compiler'));

  async function start(signal?) {
    const { topology, policy } = hardProblem();
    const options = { objective: 'min-max-ratio', gap: 0, timeLimitSeconds: 600, signal };
    const ending = compile(topology, policy, options).catch((error) => error);
    return { ending, pid: await eventually(() => compilers()[0].pid) };
  }

  it('ends with its process when it is aborted', async () => {
    const controller = new AbortController();
    const { ending } = await start(controller.signal);
    controller.abort('enough');
    expect(await ending).toBe('enough');
    expect(compilers()).toEqual([]);
    await expect(compile(TOPOLOGY, POLICY, { signal: controller.signal })).rejects.toBe('enough');
  });

  it('rejects when its process is killed', async () => {
    const { ending, pid } = await start();
    process.kill(pid, 'SIGKILL');
    expect((await ending).message).toBe("the compiler's process ended with SIGKILL");
  });
});

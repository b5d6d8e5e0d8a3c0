import { expect, test } from 'vitest';
import { Launcher } from './launcher';

const launcher = new Launcher();
const node = (script, input?) =>
  launcher.launch({ argv: [process.execPath, '--eval', script], input, options: {} });

test('each program has its own input, output and ending', async () => {
  const [echo, failed, missing] = await Promise.all([
    node('process.stdin.pipe(process.stdout)', '$HOME; é'),
    node('console.error("no"); process.exit(3)'),
    launcher.launch({ argv: ['/no/such/program'], options: {} }),
  ]);
  expect(echo).toEqual({ stdout: '$HOME; é', stderr: '', failure: undefined });
  expect(failed).toEqual({ stdout: '', stderr: 'no\n', failure: 3 });
  expect(missing.failure).toBe('ENOENT');
});

test('a launcher that dies fails its programs, and is replaced', async () => {
  const lost = await node('process.kill(process.ppid, "SIGKILL")');
  expect(lost).toMatchObject({ failure: null, stderr: 'the process that started it has ended' });
  expect((await node('console.log(1)')).stdout).toBe('1\n');
});

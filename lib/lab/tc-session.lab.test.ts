import { expect, onTestFinished, test } from 'vitest';
import { Sandbox } from './sandbox';
import { requireLab, uniqueName } from './testing/harness';

await requireLab();

test('a batch is in force when it resolves, and one that fails spoils no other', async () => {
  const sandbox = await Sandbox.create(uniqueName());
  onTestFinished(() => sandbox.remove());
  const rate = (mbps) => `class replace dev lo parent 1: classid 1:1 htb rate ${mbps}Mbit`;
  const listed = () => sandbox.run(['tc', 'class', 'show', 'dev', 'lo']);

  await sandbox.changeTc(['qdisc add dev lo root handle 1: htb', rate(900)]);
  expect(await listed()).toContain('rate 900Mbit');
  await expect(sandbox.changeTc(['class delete dev none classid 1:1'])).rejects.toThrow(
    'Cannot find device "none"',
  );
  await expect(sandbox.changeTc([rate('no')])).rejects.toThrow('Illegal "rate"');
  await sandbox.changeTc([rate(7)]);
  expect(await listed()).toContain('rate 7Mbit');

  await sandbox.remove();
  await expect(sandbox.changeTc([rate(8)])).rejects.toThrow();
});

import { expect, test } from 'vitest';
import { mayLaunch, missingFlows } from './readiness';

const MADE = { policy: { revision: 1 }, topology: { revision: 1 }, deployment: null, live: null };
const on = (target) => ({ target });

test.each([
  ['is new', {}, true],
  ['runs on the simulator', { deployment: on('simulator'), live: on('simulator') }, true],
  ['has another policy', { policy: { revision: 2 } }, false],
  ['has another topology', { topology: { revision: 2 } }, false],
  ['is on its way to the lab', { deployment: on('lab') }, false],
  ['still runs on live devices', { deployment: on('simulator'), live: on('live') }, false],
])('whether an example that %s may be launched', (_, change, isAllowed) => {
  expect(mayLaunch({ ...MADE, ...change })).toBe(isAllowed);
});

test('a flow is missing if it has failed, or differs in anything from those that run', () => {
  const web = { src: 'h1', dst: 'h2', protocol: 'tcp', port: 80 };
  const [attack, mail, dns] = [{ payload: 'DROP' }, { port: 25 }, { port: 53 }].map((change) => ({
    ...web,
    ...change,
  }));
  const traffic = [
    { ...web, state: 'running' },
    { ...mail, state: 'failed' },
    { ...dns, state: 'starting' },
  ];
  expect(missingFlows([web, attack, mail, dns], traffic)).toEqual([attack, mail]);
});

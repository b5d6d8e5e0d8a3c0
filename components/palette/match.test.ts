import { expect, test } from 'vitest';
import { matchCommands, MAX_MATCHES } from './match';

const command = (group, title) => ({ group, title, run() {} });
const hosts = Array.from({ length: 200 }, (_, n) => command('Nodes', `Go to h${199 - n}`));
const commands = [
  ...hosts,
  command('Deploy', 'Check for drift'),
  command('Policy', 'Undeployed changes'),
  command('Deploy', 'Deploy revision 3'),
];
const titles = (typed) => [...matchCommands(commands, typed).values()].flat().map((c) => c.title);

test('a whole word comes before its longer relatives, and the list is capped', () => {
  expect(titles('h1').slice(0, 2)).toEqual(['Go to h1', 'Go to h19']);
  expect(titles('h1')).toHaveLength(MAX_MATCHES);
});

test('words match in any case and order, in the title or the group', () => {
  expect(titles(' DRIFT  deploy')).toEqual(['Check for drift']);
  expect(titles('deploy')).toEqual(['Deploy revision 3', 'Check for drift', 'Undeployed changes']);
  expect(titles('checkfor')).toEqual(['Check for drift']);
  expect(titles('.*')).toEqual([]);
});

test('with nothing typed, every group is in sight', () => {
  expect([...matchCommands(commands, '')].map(([name, { length }]) => [name, length])).toEqual([
    ['Nodes', 6],
    ['Deploy', 2],
    ['Policy', 1],
  ]);
});

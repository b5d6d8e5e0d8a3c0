import { expect, test } from 'vitest';
import { Alarms } from './alarms';

const STATES = { x: 'loss', o: 'met', '-': 'idle', '?': 'unknown' };

/** A letter for each second, and a space where the statement has gone. Gives `^` for a raising and `v` for a clearing. */
function run(seconds: string, open = []) {
  const alarms = new Alarms(open);
  return Array.from(seconds, (letter) => {
    const { raised, cleared } = alarms.step(
      letter === ' ' ? [] : [{ statement: 'web', state: STATES[letter] }],
    );
    return raised.length > 0 ? '^' : cleared.length > 0 ? 'v' : '.';
  }).join('');
}

test.each([
  ['xxxxooooo', '..^.....v'],
  ['xxoxxoxxo', '.........'],
  ['xxxooooxoooo', '..^.........'],
  ['xx-x-----', '...^....v'],
  ['xx-----x', '........'],
  ['????????', '........'],
  ['xxx????????ooooo', '..^............v'],
  ['xxx xxx', '..^v..^'],
])('%s gives %s', (seconds, changes) => {
  expect(run(seconds)).toBe(changes);
});

test('an alert that an earlier deployer raised is cleared, and not raised again', () => {
  expect(run('xxxooooo', ['web'])).toBe('.......v');
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../testing/processes';
import { StateFolder } from './state-folder';

it.each([
  ['{"version":2,"key":"secret"}', /format 2, which needs a newer version of Merlin\nupgrade/],
  ['{"version":1,"key":"secret"}', /agent\.json is damaged/],
  ['{"version":1,"seed":"secret', /agent\.json is damaged/],
])('refuses %s, and leaves it as it is', (text, message) => {
  const folder = temporaryFolder(onTestFinished);
  writeFileSync(join(folder, 'agent.json'), text);
  expect(() => new StateFolder(folder, 'token')).toThrow(message);
  expect(() => new StateFolder(folder, 'token')).not.toThrow('secret');
  expect(readFileSync(join(folder, 'agent.json'), 'utf8')).toBe(text);
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../testing/processes';
import { replaceOutput } from './output-folder';

function folderListing(manifest) {
  const folder = temporaryFolder(onTestFinished);
  for (const name of ['old', 'own']) writeFileSync(join(folder, name), '');
  writeFileSync(join(folder, '.merlin-files'), manifest);
  return folder;
}

it.each(['# format 1\nold\n', '\uFEFF# format 1\r\nold\r\n', 'old\n'])(
  'replaces the files that %j lists',
  (manifest) => {
    const folder = folderListing(manifest);
    replaceOutput(folder, [{ path: 'new', text: '' }]);
    expect(readdirSync(folder).sort()).toEqual(['.merlin-files', 'new', 'own']);
    expect(readFileSync(join(folder, '.merlin-files'), 'utf8')).toBe('# format 1\nnew\n');
  },
);

it('leaves the folder of a newer version as it is', () => {
  const folder = folderListing('# format 2\nold\n');
  expect(() => replaceOutput(folder, [{ path: 'new', text: '' }])).toThrow('newer version');
  expect(readdirSync(folder).sort()).toEqual(['.merlin-files', 'old', 'own']);
});

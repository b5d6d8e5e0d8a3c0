import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ROOT } from './paths';
import { reviewSettings, setting, SETTINGS } from './settings';

it.each([
  ['DATABASE_URL', 'postgres://u:p%2Fq@db.example:5433/merlin?sslmode=verify-full'],
  ['DATABASE_URL', 'postgresql://merlin@/merlin?host=/var/run/postgresql'],
  ['DATABASE_URL', 'postgresql:///merlin'],
  ['MERLIN_LAB', 'off'],
  ['MERLIN_COMPILE_MEMORY_MB', '32'],
  ['MERLIN_LOG_LEVEL', ''],
])('takes %s=%s', (name, text) => {
  expect(reviewSettings({ [name]: text })).toEqual({ errors: [], warnings: [] });
});

it.each([
  ['DATABASE_URL', 'mysql://u:hunter2@db/merlin', 'is not of the form'],
  ['DATABASE_URL', 'postgres://u:hunter2/x@db/merlin', 'write / as %2F'],
  ['MERLIN_LAB', 'false', 'is "false"; give on or off'],
  ['MERLIN_COMPILE_MEMORY_MB', '4G', 'is "4G"; give a whole number'],
  ['MERLIN_COMPILE_MEMORY_MB', '31', 'from 32'],
  ['MERLIN_LOG_LEVEL', 'verbose', 'error, warn, info or debug'],
  ['MERLIN_PUBLIC_HOSTS', 'b.example,https://a.example', 'has "https://a.example"'],
  ['MERLIN_PUBLIC_HOSTS', 'a.example:443', 'has "a.example:443"'],
  ['MERLIN_PUBLIC_HOSTS', '*.example', 'has "*.example"'],
])('refuses %s=%s by name, and quotes no password', (name, text, cause) => {
  const [error] = reviewSettings({ [name]: text }).errors;
  expect(error).toMatch(new RegExp(`^${name} `));
  expect(error).toContain(cause);
  expect(error).not.toContain('hunter2');
});

it('reads a list of names', () => {
  const env = { MERLIN_PUBLIC_HOSTS: ' A.example, b.example 2001:db8::1,' };
  expect(setting('MERLIN_PUBLIC_HOSTS', env)).toEqual(['a.example', 'b.example', '2001:db8::1']);
});

it('warns of a mistyped name, and of no other', () => {
  const names = ['PUBLIC_HOST', 'DATABASE_URL', 'CORPUS', 'API_KEY', 'PORT', 'PAPER'];
  const env = Object.fromEntries(names.map((name) => [`MERLIN_${name}`, '1']));
  expect(reviewSettings(env).warnings).toEqual([
    'MERLIN_PUBLIC_HOST is not a setting; did you mean MERLIN_PUBLIC_HOSTS?',
    'MERLIN_DATABASE_URL is not a setting; did you mean DATABASE_URL?',
  ]);
});

it('has each in the table of the manual', () => {
  const table = readFileSync(`${ROOT}/docs/commands.md`, 'utf8').split('\n## Settings')[1];
  for (const name of Object.keys(SETTINGS)) expect(table).toContain(`| \`${name}\``);
});

import { expect, it } from 'vitest';
import { returnPath, signInPath } from './return-path';

it('keeps a path on this site, with its query', () => {
  expect(returnPath('/networks/1?tab=drift')).toBe('/networks/1?tab=drift');
  expect(signInPath('/people?_rsc=1x')).toBe('/sign-in?next=%2Fpeople');
  expect(signInPath('/')).toBe('/sign-in');
});

it.each([
  'https://other.example/a',
  '//other.example/a',
  '/\\other.example/a',
  '/\t/other.example/a',
  '/.//other.example/a',
  '/a/..//other.example',
  'javascript:alert(1)',
  '//[',
  undefined,
])('goes home in place of %j', (text) => {
  expect(returnPath(text)).toBe('/');
});

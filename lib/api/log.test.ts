import { expect, it } from 'vitest';
import { withoutSecrets } from './log';

const TOKEN = 'A-b_'.repeat(10);

it.each([
  ['at postgres://merlin:p@ss@db:5432/x now', 'at postgres://merlin:…@db:5432/x now'],
  [`GET /join/${TOKEN}?a=1`, 'GET /join/…?a=1'],
  [`/sign-in?next=%2Fjoin%2F${TOKEN}`, '/sign-in?next=%2Fjoin%2F…'],
  ['http://localhost:3000/api/v1/join', 'http://localhost:3000/api/v1/join'],
])('logs %s as %s', (text, logged) => {
  expect(withoutSecrets(text)).toBe(logged);
});

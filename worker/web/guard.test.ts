import { hostname } from 'node:os';
import { expect, it } from 'vitest';
import { refuseForeign } from './guard';

it.each([
  ['127.0.0.1', 'localhost:3000', undefined, true],
  ['127.0.0.1', '[::1]:3000', 'http://[::1]:3000', true],
  ['127.0.0.1', 'localhost:8080', 'http://localhost:8080', true],
  ['127.0.0.1', 'localhost:3000', 'http://localhost:3001', false],
  ['127.0.0.1', 'localhost:3000', 'null', false],
  ['127.0.0.1', '127.0.0.1.other.example', undefined, false],
  ['127.0.0.1', 'other.example:3000', 'http://other.example:3000', false],
  ['127.0.0.1', '192.0.2.7', undefined, false],
  ['127.0.0.1', undefined, undefined, false],
  ['0.0.0.0', '192.0.2.7:3000', 'http://192.0.2.7:3000', true],
  ['0.0.0.0', `${hostname()}:3000`, undefined, true],
  ['0.0.0.0', 'other.example', undefined, false],
  ['127.0.0.1', 'Proxy.example:8443', 'https://proxy.example:8443', true],
  ['127.0.0.1', 'proxy.example', 'https://other.example', false],
  ['127.0.0.1', 'www.proxy.example', undefined, false],
  ['merlin.example', 'Merlin.example', 'https://merlin.example', true],
])('bound to %s, Host %s with Origin %s is let in: %s', (bound, host, origin, allowed) => {
  expect(refuseForeign({ host, origin }, bound, ['proxy.example']) === undefined).toBe(allowed);
});

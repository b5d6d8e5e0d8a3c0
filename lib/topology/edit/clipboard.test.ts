import { expect, it } from 'vitest';
import { accepted } from '../testing/outcomes';
import { paste, replacements } from './clipboard';
import { draw } from './testing/draw';

it('a pasted part is told what was assumed of it, and not that it is incomplete', () => {
  const text = 'graph { h1 -- s1; s2 }';
  expect(accepted(text).said).toMatch(/in 2 parts.*given 1 Gbps.*no IP address/s);
  const { said } = accepted(text, { isPart: true });
  expect(said).toContain('given 1 Gbps');
  expect(said).not.toMatch(/parts|address/);
});

it('a paste lists the names and addresses that it could not keep, and no others', () => {
  const copy = accepted('graph { s1 -- edge1; h8 [ip="10.0.0.1"]; h9 [ip="10.9.9.9"] }').topology;
  const { drawing } = paste(draw('h1-s1'), copy, { x: 0, y: 0 });
  expect(replacements(copy, drawing).map(({ message }) => message.split('\n')[1])).toEqual([
    '"s1" as "s2"',
    '"h8" 10.0.0.2',
  ]);
});

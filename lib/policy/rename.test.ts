import { expect, it } from 'vitest';
import { renameNodes } from './rename';

const rename = (text: string, renames: Record<string, string>) =>
  renameNodes(text, new Map(Object.entries(renames)));

it('changes paths, sets and loops, and nothing else', () => {
  const policy = (name: string) => `# s1 is the core
edge := { ${name},  {s10, ${name}} }  (* not s1 *)
[ s1 : payload contains "s1" -> .* ${name} .* ;
  b : true -> .* ${name} .* ;
  c : true -> (!${name} | {${name}, s2})+ ],
foreach (s1, d) in cross({${name}}, ${name}): true -> .* ${name}? .*
min(s1, 1Mbps)`;
  const renamed = rename(policy('s1'), { s1: 'core' });
  expect(renamed).toMatchObject({ text: policy('core'), clashes: [], hasSyntaxErrors: false });
  expect(renamed.replaced).toHaveLength(9);
});

it('quotes a name that needs it, and keeps apart one that no longer does', () => {
  expect(rename('[ a : true -> s1 s2 ]', { s1: 'New "York"', s2: 'drop' }).text).toBe(
    '[ a : true -> "New \\"York\\"" "drop" ]',
  );
  expect(rename('[ a : true -> h1"x y""x y"h2 ]', { 'x y': 'z' }).text).toBe(
    '[ a : true -> h1 z z h2 ]',
  );
});

it('swaps two names at once', () => {
  const renamed = rename('[ a : true -> s1 s2 ]', { s1: 's2', s2: 's1' });
  expect(renamed).toMatchObject({ text: '[ a : true -> s2 s1 ]', clashes: [] });
});

it('says when the new name already means something', () => {
  const policy = 'edge := {s3}\n[ a : true -> s1 s2 dpi ]';
  expect(rename(policy, { s1: 'edge', s2: 'dpi' }).clashes).toEqual(['edge', 'dpi']);
});

it('leaves a statement with a syntax error alone, and says so', () => {
  expect(rename('[ a : tcp.dst = -> s1 ;\n b : true -> s1 ]', { s1: 'x' })).toMatchObject({
    text: '[ a : tcp.dst = -> s1 ;\n b : true -> x ]',
    hasSyntaxErrors: true,
  });
});

import { expect, test } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { importTrafficMatrix } from '@/lib/traffic-matrix';
import { joinPolicies, type Joining } from './join-policies';

const topology = importTopology('graph { h1 -- a -- c -- h2; a -- b -- c }').topology!;
const matrix = importTrafficMatrix('source,target,demand\nh1,h2,5 Mbps', topology, {
  scale: 1,
}).policy!;

async function join(present: string, joining: Joining) {
  const { text, added, opens } = joinPolicies(present, matrix, joining);
  const options = { objective: 'shortest', timeLimitSeconds: 30 } as const;
  const { report } = await compilePolicy(text, topology, options);
  expect(report.status, text).toBe('optimal');
  expect([added, report.guaranteed.length]).toEqual([1, 1]);
  const names = report.statements.map(({ name }) => name);
  const [{ statement, path }] = report.guaranteed;
  return { text, opens, path, order: names.map((name) => (name === statement ? 'demand' : name)) };
}

test.each([
  ['[ x : tcp.dst = 23 -> drop ; # why\n  # how\n  all : true -> .* ]', ['x', 'demand', 'all']],
  ['[ x : tcp.dst = 23 -> drop ]\n# all else\n[ rest : true -> drop ]', ['x', 'demand', 'rest']],
  ['[ x : tcp.dst = 23 -> drop ] # no line end', ['x', 'demand']],
])('demands go after the exceptions of %j, and every word stays', async (present, expected) => {
  const { text, order } = await join(present, 'add');
  expect(order.slice(0, 3)).toEqual(expected);
  for (const word of present.match(/\w+/g)!) expect(text).toContain(word);
});

test.each(['.* b .*', '(.* b .*)', '(.* b) (c .*)', '!(.* a c .*)', '(.* b .*)+'])(
  'demands keep to the path %s of the traffic that they come out of',
  async (path) => {
    expect(await join(`[ all : true -> ${path} ]`, 'add')).toMatchObject({
      path: expect.arrayContaining(['b']),
      opens: false,
    });
  },
);

test('says when the demands were dropped until now', () => {
  expect(joinPolicies('[ all : true -> drop ]', matrix, 'add').opens).toBe(true);
});

test('a replaced policy can be had back from the comments', async () => {
  const present = '(* two\nlines *)\n\n[ all : true -> drop ]';
  const { text, order } = await join(present, 'replace');
  expect(order).not.toContain('all');
  expect(text.replace(/^# ?/gm, '')).toContain(present);
});

import { describe, expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { outputFiles } from '@/lib/pipeline/output-files';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { randomScenario } from '@/lib/pipeline/testing/scenario';
import { renumberStatements } from '@/lib/update/renumber/statements';
import { prepareTraces, probeOf, reportTrace } from '.';
import { TrafficClasses } from './classes';
import { formOf, predicateOf } from './packet-form';

async function open(text, topology, options = {}) {
  const { plan, configs, report } = await compileText(text, topology, options);
  if (!configs) return undefined;
  const traceable = prepareTraces(topology, configs, report.statements);
  const trace = (query, outage?) => reportTrace(traceable, probeOf(topology, query), outage);
  return { plan, configs, report, trace, classes: new TrafficClasses(plan, topology) };
}

test("a statement's example is that statement's on the devices, by rules that are in their files", async () => {
  const parts = new Set();
  for (const seed of seeds(25)) {
    const { text, topology } = randomScenario(new Random(seed));
    const opened = await open(text, topology, { check: false });
    if (!opened) continue;
    const { plan, configs, report, classes, trace } = opened;
    const files = [...outputFiles(topology, plan, configs)];
    const filesOf = (node) =>
      files
        .filter(({ path }) => path.split(/[/.@]/)[1] === node)
        .map((file) => file.text)
        .join('');
    for (const { name, classes: count } of report.statements) {
      const query = classes.exampleOf(name);
      const where = `seed ${seed}, ${name}: ${query?.packet}`;
      const isUnread = report.diagnostics.some(({ message }) =>
        message.startsWith(`${name} gets no packet`),
      );
      expect(query !== undefined, where).toBe(count > 0 && !isUnread);
      if (!query) continue;
      expect(predicateOf(formOf(query.packet)), where).toBe(query.packet);
      expect(classes.statementOf(probeOf(topology, query)), where).toBe(name);
      const { statement, hops, delivered } = trace(query);
      expect(statement, where).toBe(name);
      const steps = hops.flatMap(({ node, steps }) => steps.map((step) => ({ node, ...step })));
      expect(
        steps.filter(({ drops }) => drops),
        where,
      ).toEqual(delivered ? [] : [steps.at(-1)]);
      for (const { node, part, rule } of steps.filter((step) => step.rule)) {
        expect(filesOf(node).includes(rule), `${where}: ${node} has ${rule}`).toBe(true);
        parts.add(part.split(' ')[0]);
      }
    }
  }
  expect([...parts].sort()).toEqual(['function', 'iptables', 'meter', 'nftables', 'table', 'tc']);
}, 120_000);

test('a tagged frame contains no text, in an example and in a class as on the devices', async () => {
  const topology = sketch('h1-s1-h2');
  const { classes, trace } = await open(
    `[ never : vlan.id = 5 and payload contains "x" -> drop ;
       some : vlan.id = 6 and payload contains "x" or vlan.id = 7 -> .* ;
       rest : true -> .* ]`,
    topology,
  );
  expect(classes.exampleOf('never')).toBeUndefined();
  expect(trace(classes.exampleOf('some'))).toMatchObject({
    statement: 'some',
    packet: { 'vlan.id': 7 },
  });
  const query = { from: 'h1', to: 'h2', packet: 'vlan.id = 5 and payload contains "x"' };
  expect(trace(query)).toMatchObject({ statement: 'rest', delivered: true });
  expect(classes.statementOf(probeOf(topology, query))).toBe('rest');
});

test('a search for several texts is quoted with the chain that looks for them', async () => {
  const topology = sketch('h1-s1-h2 h3-s1');
  const { plan, configs, trace } = await open(
    `[ one : ip.dst = 10.0.0.2 and payload contains "a" -> drop ;
       dns : udp.dst = 53 and payload contains "b" -> drop ;
       web : tcp.dst = 80 and payload contains "b" -> drop ;
       both : tcp.dst = 443 and payload contains "c" and payload contains "d" -> drop ;
       rest : true -> .* ]`,
    topology,
  );
  const packet = 'tcp.dst = 443 and payload contains "c" and payload contains "d"';
  const { part, rule } = trace({ from: 'h1', to: 'h3', packet }).hops[0].steps[0];
  const text = [...outputFiles(topology, plan, configs)]
    .filter(({ path }) => path.includes('h1'))
    .map((file) => file.text)
    .join('');
  const chain = /-j (MERLIN-1-40-\d+)$/.exec(rule)?.[1];
  expect(part).toBe('iptables');
  expect(text).toContain(`-A MERLIN-1-40 ${rule}\n`);
  for (const hex of ['63', '64'])
    expect(text).toMatch(new RegExp(`-A ${chain} .*! --hex-string "\\|${hex}\\|"`));
});

describe('on a diamond', async () => {
  const topology = sketch('h1-s1-s2-s4-h2 s1-s3-s4 m1-s2 m1:nat,dpi');
  const policy = `[ web : tcp.dst = 80 -> .* dpi .* nat .* ; rest : true -> .* ]`;
  const linkOf = (a, b) => topology.links.findIndex((link) => link.a === a && link.b === b);
  const web = { from: 'h1', to: 'h2', packet: 'tcp.dst = 80' };
  const { configs, classes, report, trace } = await open(policy, topology);

  test('an example is an everyday packet, between the hosts that are asked for', () => {
    expect([classes.exampleOf('web', 'h2', 'h1'), classes.exampleOf('rest', 'h1', 'h1')]).toEqual([
      { from: 'h2', to: 'h1', packet: 'ip.proto = tcp and tcp.src = 49152 and tcp.dst = 80' },
      { from: 'h1', to: 'h2', packet: 'ip.proto = tcp and tcp.src = 49152 and tcp.dst = 443' },
    ]);
  });

  test('each hop has the tags and the fields that it changes', () => {
    const { hops } = trace(web);
    hops.slice(1).forEach((hop, index) => expect(hop.tags.in).toEqual(hops[index].tags.out));
    expect(hops.map(({ tags }) => tags.in.length)).toEqual([0, 0, 1, 1, 1, 1, 1, 1, 0]);
    expect(hops.flatMap((hop) => hop.changes.map((change) => [hop.function, change]))).toEqual([
      ['nat', { field: 'ip.src', from: '10.0.0.1', to: expect.stringMatching(/^100\./) }],
    ]);
    expect(hops[1].steps.map(({ effect }) => effect).join()).toMatch(
      new RegExp(`Counts it for web.*ushes tag ${hops[1].tags.out[0]}\\b.*Sends it to s2`),
    );
  });

  test('a packet that no rule matches ends at the table that has none', () => {
    expect(
      trace({ ...web, packet: 'ip.dst = 8.8.8.8' })
        .hops.at(-1)
        .steps.at(-1),
    ).toEqual({
      part: 'table 4, resolve',
      effect: 'Drops it: no rule matches',
      drops: true,
    });
  });

  test('a packet is lost at the first link that is down', () => {
    const lost = trace(web, { down: [linkOf('s4', 'h2'), linkOf('s2', 's4')] });
    expect(lost).toMatchObject({
      delivered: false,
      statement: 'web',
      path: ['h1', 's1', 's2', 'm1', 's2'],
      functions: [{ name: 'dpi' }, { name: 'nat' }],
      reason: 'dropped at s2: its link to s4 is down',
    });
    expect(trace(web, { down: [linkOf('s1', 's3')] }).delivered).toBe(true);
  });

  test('configs that were planned around a failure say what it cut off', async () => {
    const down = [linkOf('m1', 's2')];
    const replanned = await open(policy, topology, { down });
    expect(replanned.trace(web, { down, intended: report.statements[0] })).toMatchObject({
      statement: 'web',
      reason: expect.stringContaining(
        'links that are down leave the statement web on line 1 no path',
      ),
    });
  });

  test('statements are found by name in configs that a deployment has renumbered', () => {
    const renumbered = renumberStatements({ ...configs, statements: ['rest', 'old'] }, configs);
    const traceable = prepareTraces(topology, renumbered, report.statements);
    expect(renumbered.statements.indexOf('web')).not.toBe(0);
    expect(reportTrace(traceable, probeOf(topology, web)).statement).toBe('web');
  });
});

import { describe, expect, test } from 'vitest';
import { compileText, sketch } from './testing/run';
import { viewStatement } from './view-statement';

const MB = 8e6;

describe('the three objectives', () => {
  const topology = sketch('h1-s1-s2-h2@3200 h1-s3-h2@800');
  const text = `
    [ x : ip.src = 10.0.0.1 and tcp.dst = 80 -> .* ;
      y : ip.src = 10.0.0.1 and tcp.dst = 22 -> .* ],
    min(x, 50MB/s) and min(y, 50MB/s)`;
  const outcome = async (objective) => {
    const { report } = await compileText(text, topology, { objective });
    expect(report.status).toBe('optimal');
    expect(report.objective.bound).toBe(report.objective.value);
    const paths = report.guaranteed.map(({ path }) => path.join(' ')).sort();
    return {
      value: report.objective.value,
      paths,
      reservedMB: report.reserved.map(({ abBps }) => abBps / MB),
    };
  };

  test('shortest puts both statements on the short path', async () => {
    expect(await outcome('shortest')).toEqual({
      value: 200 * MB,
      paths: ['h1 s3 h2', 'h1 s3 h2'],
      reservedMB: [0, 0, 0, 100, 100],
    });
  });

  test('min-max ratio fills no link over 25 %', async () => {
    expect(await outcome('min-max-ratio')).toEqual({
      value: 0.25,
      paths: ['h1 s1 s2 h2', 'h1 s1 s2 h2'],
      reservedMB: [100, 100, 100, 0, 0],
    });
  });

  test('min-max reserved puts no more than 50 MB/s on a link', async () => {
    expect(await outcome('min-max-reserved')).toEqual({
      value: 50 * MB,
      paths: ['h1 s1 s2 h2', 'h1 s3 h2'],
      reservedMB: [50, 50, 50, 50, 50],
    });
  });
});

describe('h1 .* dpi .* nat .* h2', () => {
  const topology = sketch('h1-s1-h2 s1-m1 h1:dpi h2:dpi m1:dpi,nat');
  const statement = '[ z : ip.src = 10.0.0.1 -> h1 .* dpi .* nat .* h2 ]';

  test.each([
    ['a guarantee', ', min(z, 100MB/s)'],
    ['best effort', ''],
  ])('with %s takes the detour and applies both', async (_, formula) => {
    const { report, plan } = await compileText(statement + formula, topology);
    const { route } = viewStatement(plan, topology, 'z').selected;
    expect(route).toMatchObject({ path: ['h1', 's1', 'm1', 's1', 'h2'], links: [0, 2, 2, 1] });
    expect(route.functions).toEqual([
      { name: 'dpi', at: expect.stringMatching(/^(h1|m1)$/) },
      { name: 'nat', at: 'm1' },
    ]);
    expect(report.unenforced).toEqual([]);
  });

  test('has the product graph of the figure', async () => {
    const { plan } = await compileText(`${statement}, min(z, 100MB/s)`, topology);
    const { states, transitions, vertices, edges, chosen } = viewStatement(plan, topology, 'z')
      .selected.productGraph;
    const name = (index) => `${vertices[index].location}${states[vertices[index].state].name}`;
    const shown = edges.map(
      (edge) => `${name(edge.from)} ${edge.function ?? '→'} ${name(edge.to)}`,
    );
    const both = (a, b) => [`${a} → ${b}`, `${b} → ${a}`];
    const star = (q) => ['h1', 'h2', 'm1'].flatMap((leaf) => both(`s1${q}`, `${leaf}${q}`));

    expect(states.map(({ accepting }) => accepting)).toEqual([false, false, false, false, true]);
    expect(transitions.filter(({ from, to }) => to > from).map(({ label }) => label)).toEqual([
      'h1',
      'dpi',
      'nat',
      'h2',
    ]);
    expect(shown.toSorted()).toEqual(
      [
        ...star('q1'),
        ...['h1', 'h2', 'm1'].map((at) => `${at}q1 dpi ${at}q2`),
        ...star('q2'),
        'm1q2 nat m1q3',
        ...both('s1q3', 'h1q3'),
        ...both('s1q3', 'm1q3'),
        ...both('s1q3', 'h2q4'),
      ].sort(),
    );
    expect(name(edges[chosen[0]].from)).toBe('h1q1');
    expect(chosen.slice(-3).map((edge) => shown[edge])).toEqual([
      'm1q2 nat m1q3',
      'm1q3 → s1q3',
      's1q3 → h2q4',
    ]);
  });
});

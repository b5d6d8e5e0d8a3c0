import { expect, test } from 'vitest';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { viewStatement } from '@/lib/pipeline/view-statement';
import { describePart, marksOf, spotlightOf } from './marks';
import { layOutTopology } from './topology-layout';

const topology = sketch('h1-s1-h2 m1-s1 m1:dpi,nat h1:dpi h2:dpi');
const { plan } = await compileText(
  '[ z : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 -> h1 .* dpi .* nat .* h2 ]',
  topology,
);
const graph = viewStatement(plan, topology, 'z').selected.productGraph;

function point(kind, isIt) {
  const part = { kind, index: graph[kind].findIndex(isIt) };
  const marks = marksOf(graph, part);
  return { marks, words: describePart(graph, part, marks), ...spotlightOf(graph, marks) };
}

test("in the paper's figure, every edge from q2 to q3 leads to m1", () => {
  const { marks, words, nodes, hops } = point('transitions', ({ label }) => label === 'nat');
  expect([words, nodes, hops, marks.edges.size]).toEqual(['q2 → q3 on nat.', ['m1'], undefined, 1]);
});

test('a location marks its column and the states that have it', () => {
  const { marks, words } = point('locations', ({ name }) => name === 'h2');
  expect([words, marks.vertices.size]).toEqual(['A path can be at h2 in q1, q2 and q4.', 3]);
});

test('a link is shown on the map once in each direction', () => {
  const { marks, hops } = point('links', ({ a }) => a === 'm1');
  expect(marks.edges.size).toBe(6);
  expect(hops.map(({ link, from }) => `${link} ${from}`).sort()).toEqual(['2 m1', '2 s1']);
});

test('the topology runs from the sender on the left to the receiver, with no node on another', () => {
  const points = layOutTopology(graph);
  const [h1, h2] = ['h1', 'h2'].map(
    (name) => points[graph.locations.findIndex((at) => at.name === name)],
  );
  expect([h1.x < h2.x, h1.y]).toEqual([true, expect.closeTo(h2.y)]);
  const gaps = points.flatMap((a, at) =>
    points.slice(0, at).map((b) => Math.hypot(a.x - b.x, a.y - b.y)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(0.9);
});

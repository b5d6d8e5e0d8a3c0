import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { randomRoute, randomTopology } from './testing/generate';
import { allows } from './testing/reference';
import { compileText, sketch } from './testing/run';
import { viewStatement } from './view-statement';

async function viewOf(path, topology, options = {}) {
  const { plan } = await compileText(`[ x : true -> ${path} ]`, topology, {
    check: false,
    ...options,
  });
  return plan && viewStatement(plan, topology, 'x', { src: 'h1', dst: 'h2' }).selected;
}

const namesOf = ({ locations }) => locations.map(({ name }) => name);

/** Walks at random from s, and gives the visits of each beginning of the walk that reaches t. */
function* randomWays(random, { vertices, edges }) {
  let at = vertices.findIndex(({ isSource }) => isSource);
  const visits = [{ at: vertices[at].location, functions: [] }];
  for (let step = 0; step < 14; step++) {
    const edge = random.pick(edges.filter(({ from }) => from === at));
    if (!edge) return;
    at = edge.to;
    if (edge.function) visits.at(-1).functions.push(edge.function);
    else visits.push({ at: vertices[at].location, functions: [] });
    if (vertices[at].isSink) yield visits;
  }
}

test('every way from s to t is a path that the reference allows', async () => {
  let ways = 0;
  for (const seed of seeds(40)) {
    const random = new Random(seed);
    const topology = randomTopology(random);
    const path = randomRoute(
      random,
      topology.nodes.map(({ name }) => name),
    );
    const selected = await viewOf(path.source, topology);
    for (let walk = 0; selected && walk < 10; walk++) {
      for (const visits of randomWays(random, selected.productGraph)) {
        expect(allows(path, visits), `seed ${seed}: ${JSON.stringify(visits)}`).toBe(true);
        ways++;
      }
    }
  }
  expect(ways).toBeGreaterThan(100);
});

test('a location that the expression rules out is in the topology, and has no vertex', async () => {
  const { productGraph } = await viewOf('!(.* s2 .*)', sketch('h1-s1-s2-s4-h2 s1-s3-s4 h3-s1'));
  expect(namesOf(productGraph)).toEqual(['h1', 's1', 's3', 's4', 'h2', 's2']);
  expect(productGraph.vertices.map(({ location }) => location)).not.toContain('s2');
  expect(productGraph.transitions.at(-1).label).toBe('not s2');
  expect([productGraph.links.length, productGraph.omittedVertices]).toEqual([6, 0]);
});

test('a link that is down is in neither the topology nor the product', async () => {
  const { productGraph } = await viewOf('.*', sketch('h1-s1-s2-h2 s1-s3-s2'), { down: [1] });
  for (const crossing of [productGraph.links, productGraph.edges])
    expect(new Set(crossing.map(({ link }) => link))).toEqual(new Set([0, 2, 3, 4]));
});

test('a large graph keeps the path and the shortest other ways, and counts the rest', async () => {
  const spurs = Array.from({ length: 30 }, (_, index) => `s1-spur${index}`);
  const topology = sketch(`${spurs.join(' ')} h1-s1-s2-s4-h2 s1-s3-s4 s1-s5-s6-s4`);
  const { productGraph, route } = await viewOf('.*', topology);
  expect(namesOf(productGraph).slice(0, 5)).toEqual(route.path);
  expect(namesOf(productGraph)).toEqual(expect.arrayContaining(['s2', 's3', 's5', 's6']));
  expect([productGraph.vertices.length, productGraph.omittedVertices]).toEqual([12, 26]);
});

test('a large automaton keeps a few states beside those of the path', async () => {
  const topology = sketch('h1-s1-s2-h2 s1-s3-s2');
  const { productGraph } = await viewOf(`h1 s1 s2 h2 | .* ${'s3 s1 '.repeat(12)} .*`, topology);
  expect(productGraph.states.length).toBeLessThanOrEqual(7);
  expect(productGraph.omittedVertices).toBeGreaterThan(20);
});

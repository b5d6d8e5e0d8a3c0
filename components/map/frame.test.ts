import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Frame } from './frame';
import { busyLanes } from './lanes';
import { fittedView, sceneOf } from './scene';

function scene(places, ends) {
  const nodes = places.map((_, node) => ({ name: `s${node}`, kind: 'switch' }));
  const links = ends.map(([a, b]) => ({ a: `s${a}`, b: `s${b}`, capacityBps: 100 }));
  return sceneOf({ version: 1, nodes, links }, places);
}

const PAIR = [
  { x: 100, y: 100 },
  { x: 300, y: 100 },
];

test('a fitted map has every node in its pane, and a click on each picks it', () => {
  const cell = fc.record({
    x: fc.integer({ min: -20, max: 20 }),
    y: fc.integer({ min: -20, max: 20 }),
  });
  const cells = fc.uniqueArray(cell, { minLength: 1, selector: ({ x, y }) => `${x} ${y}` });
  const size = fc.integer({ min: 240, max: 1600 });
  fc.assert(
    fc.property(cells, size, size, (grid, width, height) => {
      const laidOut = scene(
        grid.map(({ x, y }) => ({ x: 100 * x, y: 100 * y })),
        [],
      );
      const view = fittedView(laidOut, width, height);
      const frame = new Frame(laidOut, view, width, height);
      grid.forEach((place, node) => {
        const [x, y] = ['x', 'y'].map((axis) => 100 * place[axis] * view.zoom + view.pan[axis]);
        expect(Math.min(x, y, width - x, height - y)).toBeGreaterThan(10);
        expect(frame.partAt({ x, y })).toEqual({ node: `s${node}` });
      });
    }),
    { seed: 9 },
  );
});

test('parallel links are picked apart, whichever way round they were written', () => {
  const ends = [
    [0, 1],
    [1, 0],
    [1, 0],
  ];
  const frame = new Frame(scene(PAIR, ends), { zoom: 1, pan: { x: 0, y: 0 } }, 400, 200);
  const picked = [60, 83, 100, 117, 140].map((y) => frame.partAt({ x: 200, y }).link);
  expect(picked).toEqual([undefined, 0, 1, 2, undefined]);
  // Its two directions follow the same curve.
  expect(frame.wireOf({ link: 2, from: 's0' }).at(0.25)).toEqual(
    frame.wireOf({ link: 2, from: 's1' }).at(0.75),
  );
});

test('lanes are drawn for reservations and real load, and not for trickles or dead links', () => {
  const { topology } = scene(PAIR, [
    [0, 1],
    [1, 0],
    [0, 1],
  ]);
  const rates = (...pairs) => pairs.map(([abBps, baBps]) => ({ abBps, baBps }));
  const lanes = busyLanes(topology, {
    reserved: rates([0, 0], [10, 0], [10, 10]),
    load: rates([1, 80], [null, 0], [0, 0]),
    down: [2],
  });
  expect(lanes).toMatchObject([
    { link: 0, from: 's1', to: 's0', reservedBps: 0, loadBps: 80 },
    { link: 1, from: 's1', to: 's0', reservedBps: 10, loadBps: null },
  ]);
});

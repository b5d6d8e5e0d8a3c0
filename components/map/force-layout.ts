import cytoscape from 'cytoscape';
import fcose from 'cytoscape-fcose';
import type { Point } from './geometry';
import { LINK_LENGTH } from './layout';

cytoscape.use(fcose);

/** Past this, only fcose's quick first pass is run. */
const MAX_REFINED_NODES = 400;

/** fcose takes no seed, and a map that changed on every visit could not be learned. */
function withSeededRandom(run: () => void): void {
  const { random } = Math;
  let state = 1;
  Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  try {
    run();
  } finally {
    Math.random = random;
  }
}

/** Turns a drawing so that its longest extent lies across, as screens do. */
function lieFlat(points: Point[]): Point[] {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const [cx, cy] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - cx) * (y - cy));
  const angle =
    Math.atan2(
      2 * covariance,
      mean(({ x, y }) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

export function forceLayout(nodeCount: number, edges: [number, number][]): Point[] {
  const graph = cytoscape({
    headless: true,
    elements: {
      nodes: Array.from({ length: nodeCount }, (_, node) => ({ data: { id: `${node}` } })),
      edges: edges.map(([a, b], i) => ({ data: { id: `e${i}`, source: `${a}`, target: `${b}` } })),
    },
  });
  const options = {
    name: 'fcose',
    quality: nodeCount > MAX_REFINED_NODES ? 'draft' : 'default',
    animate: false,
    fit: false,
    idealEdgeLength: LINK_LENGTH,
    nodeRepulsion: 20_000,
  };
  withSeededRandom(() => graph.layout(options).run());
  const points = graph.nodes().map((node) => ({ ...node.position() }));
  graph.destroy();
  return lieFlat(points);
}

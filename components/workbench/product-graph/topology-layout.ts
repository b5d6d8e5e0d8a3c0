import { groupBy } from '@/lib/common/maps';
import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';

/** More locations than this are a long path, which its layers show well enough. */
const MOST_RELAXED = 40;
const ROUNDS = 150;

function distancesFrom(start: number, neighbours: number[][]): number[] {
  const distances = new Map([[start, 0]]);
  for (const [at, distance] of distances)
    for (const next of neighbours[at]) if (!distances.has(next)) distances.set(next, distance + 1);
  return neighbours.map((_, at) => distances.get(at) ?? 1);
}

/** Stress majorization: moves each point to where the others would have it, at their distances in hops. */
function relax(points: Point[], distances: number[][]): void {
  for (let round = 0; round < ROUNDS; round++) {
    points.forEach((point, at) => {
      let [x, y, weights] = [0, 0, 0];
      points.forEach((other, index) => {
        if (index === at) return;
        const wanted = distances[at][index];
        const stretch = wanted / (Math.hypot(point.x - other.x, point.y - other.y) || 1);
        x += (other.x + stretch * (point.x - other.x)) / wanted ** 2;
        y += (other.y + stretch * (point.y - other.y)) / wanted ** 2;
        weights += 1 / wanted ** 2;
      });
      Object.assign(point, { x: x / weights, y: y / weights });
    });
  }
}

/** A place for each location, with links about 1 long, and the sender to the left of the receiver. */
export function layOutTopology({ locations, links, vertices }: ProductGraphView): Point[] {
  const indexes = new Map(locations.map(({ name }, index) => [name, index]));
  const neighbours = locations.map((): number[] => []);
  for (const link of links) {
    const [a, b] = [indexes.get(link.a)!, indexes.get(link.b)!];
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const depths = distancesFrom(0, neighbours);
  const layers = groupBy([...depths.keys()], (at) => depths[at]);
  const points = depths.map((depth, at) => {
    const layer = layers.get(depth)!;
    return { x: depth, y: layer.indexOf(at) - (layer.length - 1) / 2 };
  });
  if (points.length > MOST_RELAXED) return points;

  relax(
    points,
    points.map((_, at) => distancesFrom(at, neighbours)),
  );
  const sink = points[indexes.get(vertices.find(({ isSink }) => isSink)!.location)!];
  const turn = Math.atan2(sink.y - points[0].y, sink.x - points[0].x);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

import { distance, type Point } from '../geometry';
import { SIDES, type Side } from '../label-sides';
import { boldHops, placements, type Marks, type Picked } from '../marks';
import { showsNames } from '../scene';
import type { Brush } from './brush';
import type { Labels } from './labels';

/** Among more names than this, one that does not fit on its own side is left out. */
const MAX_NAMES_MOVED = 150;

const FUNCTION_SIDES: Side[] = ['above', 'left', 'right', 'below'];

function nodesNamed({ frame }: Brush, names: (string | undefined)[]): Set<number> {
  const { indexOf } = frame.scene;
  return new Set(names.flatMap((name) => (name === undefined ? [] : (indexOf.get(name) ?? []))));
}

function routeNodes({ frame }: Brush, marks: Marks): Set<number> {
  return new Set(boldHops(marks).flatMap(({ link }) => frame.scene.edges[link] ?? []));
}

function beside({ x, y }: Point, side: Side, gap: number, width: number): Point {
  if (side === 'above' || side === 'below')
    return { x, y: y + (gap + 8) * (side === 'above' ? -1 : 1) };
  return { x: x + (gap + 2 + width / 2) * (side === 'left' ? -1 : 1), y };
}

export function paintNodes(brush: Brush, marks: Marks, hovered: Picked): void {
  const { context, frame, colors } = brush;
  const onRoute = routeNodes(brush, marks);
  const ring = (names: (string | undefined)[], color: 'ink' | 'accent' | 'wire'): void => {
    for (const node of nodesNamed(brush, names))
      brush.ring(frame.points[node], 1.2 * frame.radius(node) + 4, color, 2);
  };
  frame.scene.topology.nodes.forEach(({ kind }, node) => {
    const { x, y } = frame.points[node];
    if (!frame.shows({ x, y })) return;
    const radius = frame.radius(node);
    const color = colors[onRoute.has(node) ? 'accent' : 'muted'];
    // At this size no shape can be told from a dot.
    const isSolid = kind === 'switch' || radius < 2;
    context.fillStyle = isSolid ? color : colors.panel;
    if (radius < 2) return context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    context.beginPath();
    if (kind === 'switch')
      context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 2);
    else if (kind === 'host') context.arc(x, y, radius, 0, 2 * Math.PI);
    else {
      context.moveTo(x, y - radius);
      context.lineTo(x + radius, y);
      context.lineTo(x, y + radius);
      context.lineTo(x - radius, y);
      context.closePath();
    }
    context.fill();
    if (isSolid) return;
    context.strokeStyle = color;
    context.lineWidth = Math.max(1, 2 * frame.scale);
    context.stroke();
  });
  ring([hovered.node], 'wire');
  ring(marks.spotlight?.nodes ?? [], 'accent');
  ring([marks.node], 'ink');
}

/** The functions that run at nodes, and the names of the nodes: those that are marked come first. */
export function labelNodes(brush: Brush, labels: Labels, marks: Marks): void {
  const { frame } = brush;
  const { topology, sides } = frame.scene;
  const { nodes: lit = [], droppedAt } = marks.spotlight ?? {};
  const ringed = nodesNamed(brush, [marks.node, droppedAt, ...lit]);
  const marked = new Set([...ringed, ...routeNodes(brush, marks)]);
  const named = [
    ...marked,
    ...(showsNames(frame.scene, frame.view.zoom) ? [...frame.points.keys()] : []).filter(
      (node) => !marked.has(node),
    ),
  ].filter((node) => frame.shows(frame.points[node], undefined, 100));
  for (const node of named) labels.keepClear(frame.points[node], frame.radius(node) - 1);

  for (const node of nodesNamed(brush, [droppedAt])) {
    const { x, y } = frame.points[node];
    const corner = { x: x + frame.radius(node) + 3, y: y - frame.radius(node) - 3 };
    brush.cross(corner);
    labels.keepClear(corner, 8);
  }
  for (const { at, functions, isOnRoute } of placements(marks)) {
    const [color, ground] = isOnRoute
      ? (['accent-ink', 'accent'] as const)
      : (['accent', 'accent-wash'] as const);
    const label = { text: functions.join(' → '), color, ground, size: 11, isBold: true };
    for (const node of nodesNamed(brush, [at])) {
      labels.write({ ...label, isNeeded: isOnRoute }, (width) =>
        FUNCTION_SIDES.map((side) =>
          beside(frame.points[node], side, frame.radius(node) + 7, width),
        ),
      );
    }
  }
  // A name must not seem to be a neighbour's.
  const isNearest = (node: number, place: Point): boolean => {
    const own = distance(place, frame.points[node]);
    return named.every((other) => other === node || distance(place, frame.points[other]) > own + 3);
  };
  const isSparse = named.length <= MAX_NAMES_MOVED;
  const small = frame.scale < 0.6 ? 1 : 0;
  for (const node of named) {
    const { name, kind } = topology.nodes[node];
    const isQuiet = kind === 'host' && !marked.has(node);
    const gap = frame.radius(node) + (ringed.has(node) ? 8 : 3);
    labels.write(
      {
        text: name,
        color: isQuiet ? 'muted' : 'ink',
        size: (kind === 'host' ? 11 : 12) - small,
        isBold: marked.has(node),
        isNeeded: name === marks.node,
      },
      (width) => {
        const at = (side: Side): Point => beside(frame.points[node], side, gap, width);
        const own = sides[node];
        if (name === marks.node) return [own, ...SIDES].map(at);
        if (!isSparse) return [at(own)];
        // A long name's middle is far from its node, though its end is not.
        const isClear = own === 'left' || own === 'right' || isNearest(node, at(own));
        return [
          ...(isClear ? [at(own)] : []),
          ...SIDES.map(at).filter((place) => isNearest(node, place)),
        ];
      },
    );
  }
}

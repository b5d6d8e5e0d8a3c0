import { formatRate } from '@/lib/common/rates';
import type { CrossedLink } from '@/lib/pipeline/views';
import type { Wire } from '../frame';
import { boldHops, hopsOfLinks, shownStatement, type Hop, type Marks, type Picked } from '../marks';
import { MAX_LABELLED_LINKS } from '../scene';
import type { Brush, Color } from './brush';
import type { Labels } from './labels';

/** With more links than this, each is a hairline: the map is clearer, and quicker to paint. */
const MAX_THICK_LINKS = 300;

/** Hops as lines, each with an arrowhead at the node that it reaches. */
function paintHops(
  brush: Brush,
  hops: Hop[],
  color: Color,
  width: number,
  dashes?: number[],
): void {
  const { frame } = brush;
  const once = new Map(hops.map(({ link }) => [link, frame.wires[link]]));
  if (dashes) brush.wires([...once.values()], 'canvas', width + 1);
  brush.wires([...once.values()], color, width, dashes);
  const size = (4 + 2.6 * width) * Math.max(frame.scale, 0.6);
  for (const hop of hops) brush.arrow(frame.wireOf(hop), color, size, 12 * frame.scale);
}

export function paintLinks(brush: Brush, marks: Marks, hovered: Picked): void {
  const { wires, scene, scale } = brush.frame;
  const isThin = wires.length > MAX_THICK_LINKS && scale < 0.8;
  const wireAt = (link = -1): Wire | undefined => wires[link];

  brush.wires([wireAt(hovered.link)], 'line', 9);
  brush.wires(wires, 'wire', isThin ? 1 : 1.5);
  brush.wires([wireAt(marks.link)], 'ink', 9);
  brush.wires([wireAt(marks.link)], 'canvas', 6);
  brush.wires([wireAt(marks.link)], 'wire', 1.5);

  const { links: used = [], selected } = shownStatement(marks) ?? {};
  const hopsOver = (crossed: CrossedLink[]): Hop[] => hopsOfLinks(crossed, scene.topology);
  const usedWidth = isThin && used.length > MAX_THICK_LINKS ? 1 : 1.75;
  // An arrow at both ends of every link would say nothing.
  const twoWay = used.filter(({ ab, ba }) => ab && ba).map(({ link }) => wires[link]);
  brush.wires(twoWay, 'accent-line', usedWidth);
  paintHops(brush, hopsOver(used.filter(({ ab, ba }) => ab !== ba)), 'accent-line', usedWidth);
  paintHops(brush, hopsOver(selected?.sinkTree ?? []), 'accent', 1);
  paintHops(brush, boldHops(marks), 'accent', 3);

  const full = (marks.bottleneck ?? []).flatMap(({ link, from }) =>
    scene.topology.links[link]?.halfDuplex
      ? hopsOver([{ link, ab: true, ba: true }])
      : [{ link, from }],
  );
  paintHops(brush, full, 'bad', 3, [6, 4]);

  const down = (marks.down ?? []).map(wireAt);
  brush.wires(down, 'canvas', 4);
  brush.wires(down, 'bad', 2, [2, 5]);
}

/** What is wrong with links, which goes above the nodes and before any other text. */
export function paintFaults(
  brush: Brush,
  labels: Labels,
  { down = [], bottleneck = [] }: Marks,
): void {
  const { wires, scene } = brush.frame;
  for (const link of down.filter((each) => wires[each])) {
    brush.cross(wires[link].at(0.5));
    labels.keepClear(wires[link].at(0.5), 8);
  }
  for (const { link } of bottleneck.filter((each) => wires[each.link])) {
    const text = formatRate(scene.topology.links[link].capacityBps);
    labels.write({ text, color: 'panel', ground: 'bad', size: 10, isBold: true }, (width) => {
      const { x, y } = wires[link].at(0.5);
      // On a short link, the pill would hide the dashes that it explains.
      const aside = wires[link].length < 2 * width ? [-1, 1] : [];
      const isLevel = Math.abs(y - wires[link].from.y) < Math.abs(x - wires[link].from.x) / 2;
      const step = isLevel ? { x: 0, y: 20 } : { x: width / 2 + 16, y: 0 };
      return [...aside, 0].map((way) => ({ x: x + way * step.x, y: y + way * step.y }));
    });
  }
}

/** The capacity of each link that has nothing else to say. */
export function labelCapacities(brush: Brush, labels: Labels, busy: Set<number>): void {
  const { wires, scene } = brush.frame;
  if (wires.length > MAX_LABELLED_LINKS) return;
  wires.forEach((wire, link) => {
    if (busy.has(link)) return;
    const text = formatRate(scene.topology.links[link].capacityBps);
    labels.write({ text, color: 'muted', ground: 'canvas', size: 10 }, (width) =>
      wire.length > width + 36 ? [wire.at(0.5), wire.at(0.38), wire.at(0.62)] : [],
    );
  });
}

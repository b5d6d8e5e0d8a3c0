import type { ElementDefinition } from 'cytoscape';
import { formatRate } from '@/lib/common/rates';
import type { Drawing } from '@/lib/topology/edit/drawing';
import type { Problem } from '@/lib/topology/edit/problems';
import { labelSides } from '@/components/map/label-sides';
import { placeOf } from './arrange';

/** With more links than this, their capacities would hide the drawing. */
const MAX_LABELLED_LINKS = 24;

export const nodeId = (name: string): string => `n${name}`;

/** An edge cannot change its ends, so a link that has others is another element. */
export const linkId = ({ links }: Drawing, index: number): string =>
  JSON.stringify([index, links[index].a, links[index].b]);

/** What the canvas shows of a drawing, nodes first. A part shows the first of its problems. */
export function elementsOf(drawing: Drawing, problems: Problem[]): ElementDefinition[] {
  const { nodes, links } = drawing;
  const lastFirst = problems.toReversed();
  const ofNode = new Map(lastFirst.flatMap((each) => each.nodes.map((name) => [name, each])));
  const ofLink = new Map(lastFirst.flatMap((each) => each.links.map((index) => [index, each])));
  const places = nodes.map(placeOf);
  const sides = labelSides(drawing, places);
  return [
    ...nodes.map(({ name, kind }, index): ElementDefinition => {
      const problem = ofNode.get(name);
      return {
        group: 'nodes',
        data: { id: nodeId(name), name, label: problem ? `${name}\n${problem.tag}` : name },
        classes: `part ${kind} ${sides[index]} ${problem?.severity ?? ''}`.trim(),
        position: places[index],
      };
    }),
    ...links.map(({ a, aPort, b, bPort, capacityBps }, link): ElementDefinition => {
      const problem = ofLink.get(link);
      const label = links.length > MAX_LABELLED_LINKS ? '' : formatRate(capacityBps);
      const ends = { source: nodeId(a), target: nodeId(b), aPort, bPort };
      return {
        group: 'edges',
        data: { id: linkId(drawing, link), link, label, ...ends },
        classes: problem ? `part ports ${problem.severity}` : 'part',
      };
    }),
  ];
}

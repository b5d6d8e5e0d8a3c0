import type { Position } from '@/lib/common/diagnostic';
import { Attributes } from '../attributes';
import type { DraftNode } from '../draft';
import { quote, type Findings } from '../findings';
import { nameFromLabel } from '../names';
import { readNamedNodes } from './named-nodes';

/** A router of a backbone data set, which knows no hosts. */
export interface Site {
  /** What the file's links call it. */
  id: string;
  label: string;
  /** The part of the label to name it after, if not all. */
  title?: string;
  place?: [x: number, y: number];
  at: Position;
}

function fitOnGlobe(sites: Site[]): boolean {
  return sites.every(({ place: [x, y] = [0, 0] }) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
}

/** By id. `isGeographic` is what the file says of its coordinates, if it says. */
export function switchesOf(
  sites: Site[],
  findings: Findings,
  isGeographic?: boolean,
): Map<string, DraftNode> {
  const onGlobe = isGeographic !== false && fitOnGlobe(sites);
  findings.assume('every node was read as a switch');
  if (onGlobe !== isGeographic && sites.some(({ place }) => place)) {
    findings.assume(
      onGlobe
        ? 'coordinates were read as longitude and latitude, since all are in range'
        : 'coordinates were read as places in a drawing, since some are too large for degrees',
    );
  }
  const axes = onGlobe ? ['longitude', 'latitude'] : ['x', 'y'];
  const entries = sites.map(({ id, label, title, place, at }) => {
    const attributes = new Attributes();
    attributes.set('kind', 'switch');
    attributes.set('label', label);
    if (title !== undefined) {
      attributes.set('name', nameFromLabel(title));
      findings.assume(
        "nodes were named after their labels, less the node's number",
        quote(label),
        at,
      );
    }
    place?.forEach((value, axis) => attributes.set(axes[axis], String(value)));
    return { id, attributes, at };
  });
  return readNamedNodes(entries, findings);
}

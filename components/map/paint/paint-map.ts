import type { Lane } from '../lanes';
import type { Marks, Picked } from '../marks';
import type { Brush } from './brush';
import { gaugesOf, labelGauges, paintGauges } from './gauges';
import { Labels } from './labels';
import { labelCapacities, paintFaults, paintLinks } from './links';
import { labelNodes, paintNodes } from './nodes';

/** Shapes go from the bottom up, and then text from the most important down. */
export function paintMap(brush: Brush, marks: Marks, lanes: Lane[], hovered: Picked): void {
  paintLinks(brush, marks, hovered);
  const gauges = gaugesOf(brush, lanes);
  paintGauges(brush, gauges);
  paintNodes(brush, marks, hovered);
  const labels = new Labels(brush);
  paintFaults(brush, labels, marks);
  labelNodes(brush, labels, marks);
  labelGauges(labels, gauges);
  labelCapacities(brush, labels, new Set(lanes.map(({ link }) => link)));
}

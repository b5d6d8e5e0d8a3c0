import type { XmlElement } from '@rgrove/parse-xml';
import type { Attributes } from '../attributes';
import { childElements, localName } from './xml';

function drawingOf(element: XmlElement): XmlElement[] {
  const below = (parent: XmlElement): XmlElement[] =>
    childElements(parent).flatMap((child) => [child, ...below(child)]);
  return childElements(element, 'data').flatMap(below);
}

/** yEd writes NodeLabel and EdgeLabel; yEd Live writes Label. */
function labelText(part: XmlElement): string {
  if (!/^((Node|Edge)?Label|Label\.Text)$/.test(localName(part))) return '';
  return (part.attributes.Text ?? part.text).replace(/\s+/g, ' ').trim();
}

/** yEd keeps labels and places in its own elements. Attributes that the file states come first. */
export function addYedDrawing(element: XmlElement, attributes: Attributes): void {
  const parts = drawingOf(element);
  const label = parts.map(labelText).find((text) => text !== '');
  if (label !== undefined && !attributes.get('label')) attributes.set('label', label);
  const box = parts.find((part) => /^(Geometry|RectD)$/.test(localName(part)))?.attributes;
  if (!box || attributes.get('x', 'y', 'pos')) return;
  const centre = (start: string, length = '0') => String(Number(start) + Number(length) / 2);
  attributes.set('x', centre(box.x ?? box.X, box.width ?? box.Width));
  attributes.set('y', centre(box.y ?? box.Y, box.height ?? box.Height));
}

/** yEd calls every graph directed. An edge with no arrowhead, or with two, was meant as a link. */
export function isDrawnTwoWay(edge: XmlElement): boolean {
  const arrows = drawingOf(edge).find((part) => localName(part) === 'Arrows')?.attributes;
  return arrows !== undefined && (arrows.source === 'none') === (arrows.target === 'none');
}

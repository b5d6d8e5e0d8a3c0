import type { Topology } from '@/lib/topology/model';
import { boldHops, placements, type Hop, type Marks } from './marks';

const MAX_LISTED = 12;

function sentence(title: string, items: string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return [`${title}: ${items.slice(0, MAX_LISTED).join(', ')}${more}.`];
}

/** What the map shows, for those who cannot see it. Rates are in the inspector. */
export function describeMarks({ links }: Topology, marks: Marks): string {
  const hopText = ({ link, from }: Hop): string[] =>
    links[link] ? [`${from} to ${links[link].a === from ? links[link].b : links[link].a}`] : [];
  const { droppedAt } = marks.spotlight ?? {};
  return [
    ...sentence('Path', boldHops(marks).flatMap(hopText)),
    ...sentence(
      'Functions',
      placements(marks).map(({ at, functions }) => `${functions.join(' and ')} at ${at}`),
    ),
    ...sentence('Dropped at', droppedAt === undefined ? [] : [droppedAt]),
    ...sentence('Bottleneck', (marks.bottleneck ?? []).flatMap(hopText)),
    ...sentence(
      'Down',
      (marks.down ?? []).flatMap((link) => hopText({ link, from: links[link]?.a })),
    ),
  ].join(' ');
}

import type { Mark } from '@/lib/api/telemetry';

/** The room that an icon needs. */
const APART_PX = 14;

/** A group is shown as the first of these that it holds. */
const PRECEDENCE: Mark['kind'][] = [
  'link-down',
  'failed-deploy',
  'link-up',
  'withdrawal',
  'deploy',
  'replan',
  'tenants',
];

export interface MarkGroup {
  kind: Mark['kind'];
  /** Oldest first. */
  marks: Mark[];
  /** Of the first, from the left edge. */
  x: number;
  /** Up to the next group, or the right edge. */
  room: number;
}

/** Places the marks of a window on an axis `width` pixels long. Those that would overlap are joined. */
export function groupMarks(
  marks: Mark[],
  window: { end: number; windowSeconds: number; width: number },
): MarkGroup[] {
  const { end, windowSeconds, width } = window;
  const groups: MarkGroup[] = [];
  for (const mark of marks) {
    const x = width * (1 - (end - mark.at) / (1000 * windowSeconds));
    if (x < 0 || x > width) continue;
    const last = groups.at(-1);
    if (last && x - last.x < APART_PX) {
      last.marks.push(mark);
      if (PRECEDENCE.indexOf(mark.kind) < PRECEDENCE.indexOf(last.kind)) last.kind = mark.kind;
      continue;
    }
    if (last) last.room = x - last.x;
    groups.push({ kind: mark.kind, marks: [mark], x, room: width - x });
  }
  return groups;
}

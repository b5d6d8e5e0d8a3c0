import {
  CircleAlert,
  CircleStop,
  Link2,
  Rocket,
  Route,
  Scale,
  Unlink,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Mark } from '@/lib/api/telemetry';
import { formatCount } from '@/lib/common/words';
import { formatMoment } from './clock';
import { groupMarks, type MarkGroup } from './mark-groups';
import { PLOT_INSETS } from './plot';

const LOOKS: Record<Mark['kind'], { Icon: LucideIcon; label: string; tone: string }> = {
  deploy: { Icon: Rocket, label: 'Deploy', tone: 'text-muted' },
  replan: { Icon: Route, label: 'Replan', tone: 'text-muted' },
  'failed-deploy': { Icon: CircleAlert, label: 'Failed', tone: 'text-bad' },
  withdrawal: { Icon: CircleStop, label: 'Withdrawn', tone: 'text-muted' },
  'link-down': { Icon: Unlink, label: 'Link down', tone: 'text-bad' },
  'link-up': { Icon: Link2, label: 'Link up', tone: 'text-good' },
  tenants: { Icon: Scale, label: 'Tenants', tone: 'text-muted' },
};

const LABEL_PX = 76;
/** A mark is spelled out when the cursor is this close. */
const NEAR_PX = 8;
const MAX_TOLD = 3;

function linesOf({ marks }: MarkGroup): string[] {
  const told = marks.slice(0, MAX_TOLD).map(({ at, text }) => `${formatMoment(at)} ${text}`);
  const rest = marks.length - told.length;
  return rest > 0 ? [...told, `and ${formatCount(rest)} more`] : told;
}

interface ChartMarksProps {
  marks: Mark[];
  /** The time at the right edge, in ms, and that of the cursor, in seconds. */
  end: number;
  cursorTime: number | undefined;
  windowSeconds: number;
  width: number;
}

/** Deploys and failures, over a plot of that width. */
export function ChartMarks(props: ChartMarksProps): ReactNode {
  const { marks, end, cursorTime, windowSeconds } = props;
  const width = props.width - PLOT_INSETS.left - PLOT_INSETS.right;
  const groups = groupMarks(marks, { end, windowSeconds, width });
  if (groups.length === 0) return null;
  const cursorX = width * (1 - (end / 1000 - (cursorTime ?? Infinity)) / windowSeconds);
  const near = groups.find(({ x }) => Math.abs(x - cursorX) <= NEAR_PX);
  return (
    <div className="pointer-events-none absolute text-xs" style={PLOT_INSETS}>
      {groups.map((group) => {
        const { Icon, label, tone } = LOOKS[group.kind];
        return (
          <div
            key={group.marks[0].at}
            role="img"
            aria-label={linesOf(group).join(' ')}
            className={`absolute inset-y-0 border-l border-dotted border-current ${tone}`}
            style={{ left: group.x }}
          >
            <span className="absolute -top-4 -left-1.5 flex h-4 items-center gap-1 whitespace-nowrap">
              <Icon size={11} />
              {group.room >= LABEL_PX && label}
            </span>
          </div>
        );
      })}
      {near && (
        <p
          aria-hidden
          className={`absolute top-1 line-clamp-5 max-w-full rounded-md border bg-panel px-2 py-0.5 wrap-anywhere whitespace-pre-line shadow-md figures ${near.x > width / 2 ? 'left-0' : 'right-0'}`}
        >
          {linesOf(near).join('\n')}
        </p>
      )}
    </div>
  );
}

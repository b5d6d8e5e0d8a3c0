import { Check, CircleAlert, Minus, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { Pager, usePage } from '@/components/ui/pager';
import { READINGS, type NodeReading, type Reading } from './readings';

const LOOKS: Record<Reading, { Icon: LucideIcon; words: string; ink: string; wash: string }> = {
  differs: { Icon: TriangleAlert, words: 'Drifted', ink: 'text-warn', wash: 'bg-warn-wash' },
  unreadable: { Icon: CircleAlert, words: 'Unreadable', ink: 'text-bad', wash: 'bg-bad-wash' },
  skipped: { Icon: Minus, words: 'Down or behind', ink: 'text-muted', wash: 'bg-hover' },
  matches: { Icon: Check, words: 'As deployed', ink: 'text-good', wash: '' },
};

/** Every node at a glance. */
export function NodeReadings({ readings }: { readings: NodeReading[] }): ReactNode {
  const page = usePage(readings, 60);
  return (
    <section aria-label="Nodes read back" tabIndex={0} className="overflow-y-auto border-r text-sm">
      <ul aria-label="Tally" className="flex flex-wrap gap-x-4 border-b px-3 py-2 figures">
        {READINGS.map((reading) => {
          const { Icon, words, ink } = LOOKS[reading];
          const count = readings.filter((each) => each.reading === reading).length;
          return (
            count > 0 && (
              <li key={reading} className="flex items-center gap-1.5">
                <Icon aria-hidden size={14} className={ink} />
                <b className="font-semibold">{formatCount(count)}</b> {words.toLowerCase()}
              </li>
            )
          );
        })}
      </ul>
      <ul className="grid grid-cols-3 gap-1.5 p-3">
        {page.items.map(({ node, reading }) => {
          const { Icon, words, ink, wash } = LOOKS[reading];
          return (
            <li
              key={node}
              title={`${node}: ${words.toLowerCase()}`}
              className={`flex h-7 items-center gap-1.5 rounded-md border px-2 ${wash}`}
            >
              <Icon role="img" aria-label={words} size={14} className={`shrink-0 ${ink}`} />
              <span className="truncate">{node}</span>
            </li>
          );
        })}
      </ul>
      <Pager page={page} of="nodes" />
    </section>
  );
}

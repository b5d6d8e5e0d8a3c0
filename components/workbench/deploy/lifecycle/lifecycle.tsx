import {
  Circle,
  CircleCheck,
  CircleDot,
  CircleMinus,
  CircleX,
  LoaderCircle,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Step } from './steps';

const MARKS: Record<Step['state'], [LucideIcon, label: string, className: string]> = {
  done: [CircleCheck, 'done', 'text-good'],
  busy: [LoaderCircle, 'under way', 'text-accent motion-safe:animate-spin'],
  next: [CircleDot, 'next', 'text-accent'],
  later: [Circle, 'to come', 'text-wire'],
  skipped: [CircleMinus, 'skipped', 'text-muted'],
  failed: [CircleX, 'failed', 'text-bad'],
};

/** The way from a text to the devices, and how far along it one revision is. */
export function Lifecycle({ steps }: { steps: Step[] }): ReactNode {
  const current = steps.findLast(({ state }) => state !== 'later');
  return (
    <ol aria-label="Lifecycle" className="grid grid-cols-5 text-sm">
      {steps.map((step, index) => {
        const { name, state, detail } = step;
        const [Icon, label, className] = MARKS[state];
        return (
          <li key={index} aria-current={step === current && 'step'} className="group min-w-0">
            <p
              className={`flex items-center gap-1.5 font-medium ${state === 'later' ? 'text-muted' : ''}`}
            >
              <Icon role="img" aria-label={label} size={16} className={`shrink-0 ${className}`} />
              {name}
              <span
                className={`mr-2.5 ml-1 h-px flex-1 group-last:hidden ${state === 'done' ? 'bg-good/50' : 'bg-line'}`}
              />
            </p>{' '}
            <p
              className={`pr-2 pl-5.5 text-xs figures ${state === 'failed' ? 'text-bad' : 'text-muted'}`}
            >
              {detail}
            </p>
          </li>
        );
      })}
    </ol>
  );
}

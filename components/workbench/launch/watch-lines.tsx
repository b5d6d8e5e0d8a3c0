import type { ReactNode } from 'react';

/** No line ends between a number and its unit. */
const withWholeRates = (text: string): string => text.replace(/(?<=\d) (?=[kMG]|%)/g, '\u00a0');

/** What an example says to watch for. */
export function WatchLines(props: { lines: string[]; className?: string }): ReactNode {
  return (
    <ol aria-label="What to watch for" className={`grid content-start ${props.className ?? ''}`}>
      {props.lines.map((line, index) => (
        <li key={line} className="flex gap-2 text-sm">
          <span
            aria-hidden
            className="mt-px size-4 shrink-0 rounded-full bg-accent-wash text-center text-xs font-medium text-accent"
          >
            {index + 1}
          </span>
          {withWholeRates(line)}
        </li>
      ))}
    </ol>
  );
}

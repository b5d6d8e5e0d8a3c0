import type { ReactNode } from 'react';

const WHEN = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
});

/** An instant to the second, in the reader's time zone. */
export function Moment({ at }: { at: string }): ReactNode {
  const date = new Date(at);
  return (
    <time dateTime={at} title={date.toString()} className="whitespace-nowrap figures">
      {WHEN.format(date)}
    </time>
  );
}

const format = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(undefined, { hourCycle: 'h23', ...options });

const SECONDS = format({ timeStyle: 'medium' });
const MINUTES = format({ timeStyle: 'short' });
const WEEKDAY = format({ weekday: 'short', hour: '2-digit', minute: '2-digit' });
const DAY = format({ month: 'short', day: 'numeric' });

/** With its day, unless that is today. */
export function formatMoment(ms: number): string {
  const day = DAY.format(ms);
  return day === DAY.format(Date.now()) ? SECONDS.format(ms) : `${day}, ${SECONDS.format(ms)}`;
}

/** For an axis that is this many seconds long. */
export function formatTick(ms: number, windowSeconds: number): string {
  if (windowSeconds > 24 * 3600) return WEEKDAY.format(ms);
  return (windowSeconds > 600 ? MINUTES : SECONDS).format(ms);
}

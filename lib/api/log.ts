import pino from 'pino';
import { LOG_LEVELS } from './log-levels';

const DEEPEST_CAUSE = 3;

/** Hides the password of a URL, and the token of a one-time link. */
export function withoutSecrets(text: string): string {
  return text
    .replace(/(:\/\/[^\s:/@]*:)\S*@/g, '$1…@')
    .replace(/(\/|%2F)(join(?:\/|%2F))[\w-]{20,}/gi, '$1$2…');
}

/** Only these fields: a driver's error also carries its client, and the row that it refused. */
function describe(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: withoutSecrets(String(error)) };
  const { name, message, stack = '', code, cause } = error as NodeJS.ErrnoException;
  return {
    type: name,
    message: withoutSecrets(message),
    code,
    stack: withoutSecrets(stack),
    ...(cause !== undefined && depth < DEEPEST_CAUSE && { cause: describe(cause, depth + 1) }),
  };
}

// Next.js may load this module once for each bundle.
const shared = globalThis as { merlinLog?: pino.Logger };

/** JSON lines on standard error, written at once so that an exit loses none. */
export const log = (shared.merlinLog ??= pino(
  {
    level: LOG_LEVELS.find((level) => level === process.env.MERLIN_LOG_LEVEL) ?? 'info',
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    serializers: { err: (error) => describe(error) },
  },
  pino.destination({ fd: 2, sync: true }),
));

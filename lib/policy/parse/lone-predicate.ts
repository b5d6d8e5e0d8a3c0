import type { Reporter } from '../reporter';
import type { Predicate } from '../syntax';
import { Cursor, SYNTAX_FAULT } from './cursor';
import { parsePredicate } from './predicate';

/** Reads a text that is one predicate and nothing else. Undefined after a reported fault. */
export function parseLonePredicate(reporter: Reporter): Predicate | undefined {
  try {
    const cursor = new Cursor(reporter);
    const predicate = parsePredicate(cursor);
    if (!cursor.at('end')) cursor.unexpected('"and", "or" or the end of the predicate');
    return reporter.failed ? undefined : predicate;
  } catch (error) {
    if (error !== SYNTAX_FAULT) throw error;
    return undefined;
  }
}

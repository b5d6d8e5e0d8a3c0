/** What XML or YAML forbids, or some tool takes for the end of a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/gu;

/** As JSON, YAML and Python all write it. */
export function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/**
 * JSON on one line, in which a backslash is never followed by a quote or another backslash, since
 * DOT cannot hold those. For a string, it is a literal of YAML and of Python too.
 */
export function inertJson(value: unknown): string {
  return JSON.stringify(value)
    .replace(/\\(["\\])/g, (_escape, character: string) => escapeCharacter(character))
    .replace(UNPRINTABLE, escapeCharacter);
}

/** The nearest text that DOT and XML both hold, and that reading leaves as it is. */
export function plainText(text: string): string {
  return text.replace(UNPRINTABLE, ' ').replaceAll('\\', '/').replace(/\s+/g, ' ').trim();
}

export function isPlain(text: string): boolean {
  return text !== '' && plainText(text) === text;
}

const ESCAPED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function printString(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replace(
      /\p{Cc}/gu,
      (mark) => ESCAPED[mark] ?? `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`,
    );
  return `"${escaped}"`;
}

/** Words that would mean something else in a path, or at the start of a line. */
const TAKEN = /^(drop|and|or|not|min|max|weight|foreach|forall)$/i;

/** A name as a policy writes it: in quotes unless it reads back as itself without. */
export function printName(name: string): string {
  const isWord =
    /^[A-Za-z_]\w*$/.test(name) ||
    (/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name) && name.normalize('NFKC') === name);
  return isWord && !TAKEN.test(name) ? name : printString(name);
}

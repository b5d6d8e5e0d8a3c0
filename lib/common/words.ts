const NUMBERS = new Intl.NumberFormat('en-US');

export function formatCount(count: number): string {
  return NUMBERS.format(count);
}

/** `a`, `a and b`, `a, b and c`, or `a, b, c and 4 more`. */
export function listOf(items: readonly string[], most = 4, conjunction = 'and'): string {
  const shown =
    items.length > most
      ? [...items.slice(0, most - 1), `${formatCount(items.length - most + 1)} more`]
      : items;
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

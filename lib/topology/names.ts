/** A name that a policy can use without quotes: `São Paulo` gives `Sao_Paulo`. May be empty. */
export function nameFromLabel(label: string): string {
  return label
    .normalize('NFKD')
    .replace(/(?<=[A-Za-z])\p{M}+/gu, '')
    .normalize('NFC')
    .split(/[^\p{L}\p{M}\p{N}_]+/u)
    .filter((word) => word !== '')
    .join('_')
    .replace(/^(?=\p{N})/u, 'n');
}

/** Hands out `PREFIX1`, `PREFIX2` and so on, passing over the names that are taken. */
export class NamePool {
  private readonly taken: Set<string>;
  private readonly nextNumbers = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  numbered(prefix: string, first = 1): string {
    let number = this.nextNumbers.get(prefix) ?? first;
    while (this.taken.has(prefix + number)) number++;
    this.nextNumbers.set(prefix, number);
    this.taken.add(prefix + number);
    return prefix + number;
  }
}

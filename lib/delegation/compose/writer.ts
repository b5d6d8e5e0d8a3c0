import { printName } from '@/lib/policy/names';
import { printBody, printLoop } from '@/lib/policy/print';
import type { ComposedStatement, Delegated } from '../types';
import type { Estate } from './estate';
import type { OpenFormulas } from './open-formulas';
import { claimName, printTerm, type Part } from './parts';

/** Writes the composed policy, with each statement and its rates on a line of their own. */
export class Writer {
  readonly statements: ComposedStatement[] = [];
  private readonly lines: string[] = [];
  private readonly outlines: string[] = [];
  private readonly taken = new Set<string>();

  get text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  get outline(): string {
    return this.outlines.join('\n');
  }

  get hasTenants(): boolean {
    return this.statements.some(({ owner }) => owner !== null);
  }

  /** The root's statements come last, and keep their names. */
  reserve(names: string[]): void {
    for (const name of names) this.taken.add(name);
  }

  /** Adds what is left of a node's policy, and gives the composed name of each part that is. */
  write(node: Delegated | undefined, estate: Estate, open?: OpenFormulas): Map<Part, string> {
    const { statements, policy } = estate.reading;
    const left = estate.remainder();
    const names = this.nameParts([...left.keys()], node, estate);
    for (const [part, { minBps, maxBps }] of left) {
      const name = names.get(part)!;
      const isOpen = !!open?.statements.has(part.source);
      const { from, to } = statements[part.source].syntax;
      const [line, endLine] = [from, to].map((offset) => policy.reporter.position(offset).line);
      const isDecided = !isOpen && part.loop?.quantifier !== 'foreach';
      const rates = isDecided ? { minBps, maxBps: maxBps < Infinity ? maxBps : null } : null;
      this.statements.push({
        name,
        owner: node?.id ?? null,
        localName: part.name,
        line,
        endLine,
        rates,
        drops: part.drops,
      });

      const body = part.loop
        ? printLoop(part.loop, Infinity)
        : `[ ${printName(name)} : ${printBody(part)} ]`;
      if (part.loop || isOpen) {
        this.add(`${body};`);
        continue;
      }
      const terms = [
        ...(minBps > 0 ? [printTerm('min', [name], minBps)] : []),
        ...(maxBps < Infinity ? [printTerm('max', [name], maxBps)] : []),
      ];
      const outline = `${body} ${minBps > 0} ${maxBps > 0} ${maxBps < Infinity}`;
      this.add(terms.length > 0 ? `${body}, ${terms.join(' and ')};` : body, outline);
    }
    for (const line of open?.lines ?? []) this.add(line);
    return names;
  }

  private add(line: string, outline = line): void {
    this.lines.push(line);
    this.outlines.push(outline);
  }

  private nameParts(
    parts: Part[],
    node: Delegated | undefined,
    { reading }: Estate,
  ): Map<Part, string> {
    if (!node && !this.hasTenants) return new Map(parts.map((part) => [part, part.name]));
    const names = new Map<Part, string>();
    for (const part of parts.filter(({ loop }) => !loop)) {
      const isReserved = !node && part.name === reading.statements[part.source].name;
      const name = node ? `${node.name}/${part.name}` : part.name;
      names.set(part, isReserved ? name : claimName(name, this.taken));
    }
    // A loop cannot be given a name. It gets the first number that no statement has.
    const written = new Set(names.values());
    let loops = 0;
    for (const part of parts.filter(({ loop }) => loop)) {
      do loops++;
      while (written.has(`loop${loops}`));
      names.set(part, `loop${loops}`);
    }
    return names;
  }
}

/** Click's classifiers take more than linear time to optimize, so long ones are chained. */
export const MOST_PATTERNS = 32;

/** Where the packets that match a pattern go. */
export interface Branch {
  pattern: string;
  to: string;
}

/** Declares `name`, which sends each packet down the first branch that it matches. */
export function firstMatch(
  element: 'Classifier' | 'IPClassifier',
  name: string,
  branches: readonly Branch[],
  otherwise: string,
): string[] {
  const partName = (part: number): string => (part === 0 ? name : `${name}_${part}`);
  const parts = Math.max(1, Math.ceil(branches.length / MOST_PATTERNS));
  return Array.from({ length: parts }, (_, part) => {
    const last = { pattern: '-', to: part === parts - 1 ? otherwise : partName(part + 1) };
    const own = [...branches.slice(part * MOST_PATTERNS, (part + 1) * MOST_PATTERNS), last];
    return [
      `${partName(part)} :: ${element}(${own.map(({ pattern }) => pattern).join(',\n  ')});`,
      ...own.map(({ to }, output) => `${partName(part)}[${output}] -> ${to};`),
    ];
  }).flat();
}

export function alias(name: string, to: string): string[] {
  return [`${name} :: Null;`, `${name} -> ${to};`];
}

export function elementClass(name: string, body: string[]): string {
  return `elementclass ${name} {\n  ${body.join('\n  ')}\n}`;
}

/** Click reads a name that it has not yet seen declared as the name of a class. */
export function declarationsFirst(statements: readonly string[]): string[] {
  const isDeclaration = (statement: string): boolean => /^(elementclass|\w+ ::) /.test(statement);
  return [
    ...statements.filter(isDeclaration),
    '',
    ...statements.filter((one) => !isDeclaration(one)),
  ];
}

export function hex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

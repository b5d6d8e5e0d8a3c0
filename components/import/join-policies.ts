import { parsePolicy } from '@/lib/policy/parse';
import { Reporter } from '@/lib/policy/reporter';
import type { Policy, Span, Statement } from '@/lib/policy/syntax';

/** `add` keeps the present policy in force, and `replace` keeps it as comments. */
export type Joining = 'add' | 'replace';

export interface Joined {
  text: string;
  /** Where the matrix's part starts. */
  line: number;
  /** How many statements the matrix gave, besides one for all other traffic. */
  added: number;
  /** The present policy stays in force, but would have dropped the demands as other traffic. */
  opens?: boolean;
}

const parse = (text: string): Policy => parsePolicy(new Reporter(text));
const matchesAll = ({ predicate }: Statement): boolean => predicate.kind === 'true';
const listsOf = ({ items }: Policy) => items.filter((item) => item.kind === 'list');

/** Moves an offset up over the comment lines that stand right above it. */
function aboveComments(text: string, { comments }: Policy, offset: number): number {
  return comments.reduceRight(
    (start, { from, to, trailing }) =>
      !trailing && to <= start && /^[ \t]*\n?[ \t]*$/.test(text.slice(to, start)) ? from : start,
    offset,
  );
}

/** Cuts a policy in two just before its statement for all other traffic, if it has one. */
function cutAtRest(text: string): { before: string; after: string; rest?: Statement } {
  const policy = parse(text);
  const list = listsOf(policy).find(({ statements }) => statements.some(matchesAll));
  if (!list) return { before: text, after: '' };
  const index = list.statements.findIndex(matchesAll);
  const [previous, rest] = [list.statements[index - 1], list.statements[index]];
  if (!previous) {
    const cut = aboveComments(text, policy, list.from);
    return { before: text.slice(0, cut), after: text.slice(cut), rest };
  }
  const between = policy.comments.filter(({ from }) => from >= previous.to && from < rest.from);
  const written = (span: Span): string => text.slice(span.from, span.to);
  const beside = between.filter(({ trailing }) => trailing).map(written);
  const above = between.filter(({ trailing }) => !trailing).map(written);
  return {
    before: [`${text.slice(0, previous.to)} ]`, ...beside].join(' '),
    after: [...above, `[ ${text.slice(rest.from)}`].join('\n'),
    rest,
  };
}

/** The matrix's policy without its own statement for the rest, and with `path` for each demand. */
function demandsOnly(matrix: string, path: string | undefined): string {
  const policy = parse(matrix);
  const edits = listsOf(policy).flatMap((list) =>
    list.statements.flatMap((statement, index) => {
      if (!matchesAll(statement)) return path ? [{ ...statement.path, insert: path }] : [];
      if (index > 0) return [{ from: list.statements[index - 1].to, to: statement.to, insert: '' }];
      return [{ from: aboveComments(matrix, policy, list.from), to: list.to, insert: '' }];
    }),
  );
  const pieces = edits.map(
    ({ from, insert }, index) => matrix.slice(edits[index - 1]?.to ?? 0, from) + insert,
  );
  return pieces.join('') + matrix.slice(edits.at(-1)?.to ?? 0);
}

function commentOut(text: string): string {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  return ['The policy before the traffic matrix:', '', ...lines]
    .map((line) => `# ${line}`.trimEnd())
    .join('\n');
}

/** Joins a traffic matrix's policy to the present one, of which no statement or comment is lost. */
export function joinPolicies(present: string, matrix: string, joining: Joining): Joined {
  const added = listsOf(parse(matrix))
    .flatMap(({ statements }) => statements)
    .filter((statement) => !matchesAll(statement)).length;
  if (present.trim() === '') return { text: matrix, line: 1, added };
  if (joining === 'replace') {
    return { text: `${matrix.trimEnd()}\n\n${commentOut(present)}\n`, line: 1, added };
  }
  const { before, after, rest } = cutAtRest(present);
  // The demands come out of the rest, and must not escape a waypoint that it has.
  const path =
    rest && rest.path.kind !== 'drop' ? present.slice(rest.path.from, rest.path.to) : undefined;
  const head = before.trim() === '' ? '' : `${before.trimEnd()}\n\n`;
  const text = `${head}${demandsOnly(matrix, path).trimEnd()}\n${after && `\n${after}`}`;
  return { text, line: head.split('\n').length, added, opens: path === undefined };
}

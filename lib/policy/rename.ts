import { printName } from './names';
import { parsePolicy } from './parse';
import { Reporter } from './reporter';
import type { Item, Name, PathExpression } from './syntax';

export interface RenamedPolicy {
  text: string;
  /** The old name at each place that was changed, in the order of the text. */
  replaced: string[];
  /** New names that the policy already uses for something else. */
  clashes: string[];
  /** What has a syntax error is left as it is. */
  hasSyntaxErrors: boolean;
}

const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/u;

function namesIn(path: PathExpression): Name[] {
  if (path.kind === 'name') return [path];
  if ('members' in path) return path.members.flatMap(namesIn);
  if ('parts' in path) return path.parts.flatMap(namesIn);
  return 'of' in path ? namesIn(path.of) : [];
}

function locationsOf(item: Item): PathExpression[] {
  if (item.kind === 'list') return item.statements.map(({ path }) => path);
  if (item.kind === 'loop') return [item.sources, item.destinations, item.path];
  return item.kind === 'set' ? [item.value] : [];
}

/**
 * Renames nodes, all at once, wherever a path or a set names them. Comments, layout, payload texts
 * and the names of statements and sets stay as they are.
 */
export function renameNodes(text: string, renames: ReadonlyMap<string, string>): RenamedPolicy {
  const reporter = new Reporter(text);
  const { items } = parsePolicy(reporter);
  const sets = new Set(items.flatMap((item) => (item.kind === 'set' ? [item.name.text] : [])));
  const names = items.flatMap(locationsOf).flatMap(namesIn);
  const isRenamed = (name: Name): boolean => renames.has(name.text) && !sets.has(name.text);
  const places = names.filter(isRenamed).sort((one, other) => one.from - other.from);

  let renamed = '';
  let done = 0;
  for (const { from, to, text: old } of places) {
    renamed += text.slice(done, from);
    // A name that loses its quotes must not run into its neighbours.
    const [before, after] = [renamed.at(-1), text[to]].map((mark = '') =>
      WORD_CHARACTER.test(mark) ? ' ' : '',
    );
    renamed += before + printName(renames.get(old)!) + after;
    done = to;
  }
  const others = new Set([...sets, ...names.filter((n) => !isRenamed(n)).map((n) => n.text)]);
  const replaced = places.map((place) => place.text);
  return {
    text: renamed + text.slice(done),
    replaced,
    clashes: [...new Set(replaced)].map((old) => renames.get(old)!).filter((to) => others.has(to)),
    hasSyntaxErrors: reporter.failed,
  };
}

import type { PathPattern } from '@/lib/automata/automaton';
import type { PathExpression } from '../syntax';
import type { Scope } from './scope';

export const ANY_LOCATION: PathPattern = { kind: 'location' };
export const ANY_PATH: PathPattern = { kind: 'star', of: ANY_LOCATION };

/** Resolves the names of a path. `variables` are a loop's. Undefined after a reported fault. */
export function patternOf(
  path: PathExpression,
  scope: Scope,
  variables: ReadonlyMap<string, readonly number[]> = new Map(),
): PathPattern | undefined {
  switch (path.kind) {
    case 'any':
      return ANY_LOCATION;
    case 'drop':
      return { kind: 'choice', parts: [] };
    case 'sequence':
    case 'choice': {
      const parts = path.parts.map((part) => patternOf(part, scope, variables));
      return parts.every((part) => part !== undefined) ? { kind: path.kind, parts } : undefined;
    }
    case 'star':
    case 'plus':
    case 'optional':
    case 'not': {
      const of = patternOf(path.of, scope, variables);
      return of && { kind: path.kind, of };
    }
    case 'members': {
      const parts = path.members.map((member) =>
        member.kind === 'name' && variables.has(member.text)
          ? variables.get(member.text)
          : scope.locations(member),
      );
      return parts.every((part) => part !== undefined)
        ? { kind: 'location', locations: parts.flat() }
        : undefined;
    }
    default: {
      const variable = path.kind === 'name' ? variables.get(path.text) : undefined;
      if (!variable && path.kind === 'name' && scope.isFunction(path.text))
        return { kind: 'function', name: path.text };
      const locations = variable ?? scope.locations(path);
      return locations && { kind: 'location', locations };
    }
  }
}

/** The first use of a name in a path. */
export function findName(path: PathExpression, name: string): PathExpression | undefined {
  if (path.kind === 'name') return path.text === name ? path : undefined;
  const inner =
    'parts' in path ? path.parts : 'of' in path ? [path.of] : 'members' in path ? path.members : [];
  for (const part of inner) {
    const found = findName(part, name);
    if (found) return found;
  }
  return undefined;
}

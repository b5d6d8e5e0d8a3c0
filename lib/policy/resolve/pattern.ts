import type { PathPattern } from '@/lib/automata/automaton';
import type { PathExpression } from '../syntax';
import type { Scope } from './scope';

export const ANY_LOCATION: PathPattern = { kind: 'location' };
export const ANY_PATH: PathPattern = { kind: 'star', of: ANY_LOCATION };

/** Branches that are single locations become one set, which is one letter of the automaton. */
function choiceOf(parts: PathPattern[]): PathPattern {
  const sets = new Set<readonly number[]>();
  const others: PathPattern[] = [];
  for (const part of parts) {
    if (part.kind === 'location' && part.locations) sets.add(part.locations);
    else others.push(part);
  }
  if (sets.size === 0) return { kind: 'choice', parts };
  const joined: PathPattern = {
    kind: 'location',
    locations: sets.size > 1 ? [...sets].flat() : [...sets][0],
  };
  return others.length > 0 ? { kind: 'choice', parts: [joined, ...others] } : joined;
}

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
      if (!parts.every((part) => part !== undefined)) return undefined;
      return path.kind === 'choice' ? choiceOf(parts) : { kind: path.kind, parts };
    }
    case 'star':
    case 'plus':
    case 'optional':
    case 'not': {
      const of = patternOf(path.of, scope, variables);
      return of && { kind: path.kind, of };
    }
    case 'members': {
      if ([...variables.keys()].some((name) => findName(path, name))) {
        // One by one, since only the loop knows its variables. A function is no member of a set.
        const parts = path.members.map((member): PathPattern | undefined => {
          if (member.kind === 'members') return patternOf(member, scope, variables);
          const locations =
            (member.kind === 'name' && variables.get(member.text)) || scope.locations(member);
          return locations && { kind: 'location', locations };
        });
        return parts.every((part) => part !== undefined) ? choiceOf(parts) : undefined;
      }
      const locations = scope.locations(path);
      return locations && { kind: 'location', locations };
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

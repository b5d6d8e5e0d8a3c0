import type { DelegationSample } from './delegations';
import type { Sample } from './telemetry';

/** All of a sample that a tenant may see. `localNames` has its name for each of its statements. */
export function ownPart(sample: Sample, localNames: Map<string, string>): DelegationSample {
  function own<Key extends string, T extends Record<Key, string>>(entries: T[], key: Key): T[] {
    return entries.flatMap((entry): T[] => {
      const name = localNames.get(entry[key]);
      return name === undefined ? [] : [{ ...entry, [key]: name }];
    });
  }
  const { at, seconds, simulated, statements, classes, partial, limits } = sample;
  return {
    ...{ at, seconds, simulated },
    statements: own(statements, 'name'),
    classes: own(classes, 'statement'),
    partial: partial.filter((list) => list !== 'queues'),
    limits: limits && own(limits, 'name'),
  };
}

import { isDeepStrictEqual } from 'node:util';
import { importTopology } from '@/lib/topology/import';
import type { Topology } from '@/lib/topology/model';
import { ApiFailure } from './failure';

/** Holds a posted topology to the rules of a file, and assigns its ports and addresses. */
export function checkTopology(posted: object, what = 'The topology'): Topology {
  // A file with no nodes is a mistake, but every drawing starts so.
  const empty: Topology = { version: 1, nodes: [], links: [] };
  if (isDeepStrictEqual(posted, empty)) return empty;
  const { topology, diagnostics } = importTopology(JSON.stringify(posted));
  if (topology) return topology;
  // Lines and columns would point into text that the caller never wrote.
  const unplaced = diagnostics.map(({ severity, message }) => ({ severity, message }));
  const cause = unplaced.find(({ severity }) => severity === 'error')?.message;
  throw new ApiFailure('invalid', `${what} is not valid: ${cause}`, unplaced);
}

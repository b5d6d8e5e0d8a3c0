import type { NodePort } from '@/lib/deploy/devices';
import type { Topology } from '@/lib/topology/model';
import type { NodeReport } from './report';

export interface LastWord extends Pick<NodeReport, 'carriers'> {
  isOnline: boolean;
}

/** A port that has gone from its bridge is down too. A host with no bridge has just one. */
function isDown({ port }: NodePort, word?: LastWord): boolean {
  if (!word?.carriers) return false;
  return !word.carriers.find((entry) => (entry.port ?? port) === port)?.carrier;
}

/**
 * Silence changes nothing, so what an agent last said stands while it is away, unless the other end
 * of the link has an agent that can say better.
 */
export function downPortsOf({ links }: Topology, words: ReadonlyMap<string, LastWord>): NodePort[] {
  return links.flatMap(({ a, aPort, b, bPort }) => {
    const ends = [
      { node: a, port: aPort },
      { node: b, port: bPort },
    ];
    const speaking = ends.filter(
      ({ node }) => words.get(node)?.isOnline && words.get(node)?.carriers,
    );
    return (speaking.length > 0 ? speaking : ends).filter((end) =>
      isDown(end, words.get(end.node)),
    );
  });
}

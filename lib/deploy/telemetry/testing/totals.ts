import { functionTotals } from '../counters';

/** The plain sums of a reading in which every node spoke and nothing was reset. */
export function totalsOf(counters, { links }, statementCount: number) {
  const statements = Array.from({ length: statementCount }, () => ({
    sentBytes: 0,
    deliveredBytes: 0,
  }));
  for (const { rules, filters } of counters.nodes.values()) {
    for (const { statement, as, bytes } of [...rules.counts, ...(filters?.counts ?? [])]) {
      if (as === 'entered' || statement >= statementCount) continue;
      statements[statement][as === 'delivered' ? 'deliveredBytes' : 'sentBytes'] += bytes;
    }
  }
  const received = (node, number) =>
    counters.nodes.get(node).ports.counts.find(({ port }) => port === number).receivedBytes;
  return {
    at: counters.at,
    statements,
    links: links.map(({ a, aPort, b, bPort }) => ({
      abBytes: received(b, bPort),
      baBytes: received(a, aPort),
    })),
    functions: functionTotals(counters),
  };
}

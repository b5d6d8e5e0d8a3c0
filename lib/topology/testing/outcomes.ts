import { expect } from 'vitest';
import { formatDiagnostic } from '@/lib/common/diagnostic';
import { importTopology } from '../import';

const lines = (diagnostics) => diagnostics.map((d) => formatDiagnostic('f', d)).join('\n');

/** Imports what must be accepted. `wires` are the links as `a:port b:port capacity`. */
export function accepted(input, options = {}) {
  const { topology, diagnostics } = importTopology(input, options);
  if (!topology) throw new Error(lines(diagnostics));
  const wires = topology.links.map((l) => `${l.a}:${l.aPort} ${l.b}:${l.bPort} ${l.capacityBps}`);
  return { ...topology, topology, wires, said: lines(diagnostics) };
}

/** Imports what must be refused, and gives the diagnostics as the command line prints them. */
export function refusal(input, options = {}) {
  const { topology, diagnostics } = importTopology(input, options);
  expect(topology).toBeUndefined();
  return lines(diagnostics);
}

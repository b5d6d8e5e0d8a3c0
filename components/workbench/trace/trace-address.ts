import type { TraceQuery } from '@/lib/deploy/trace/report';
import { select } from '../use-selection';

/** What the address holds under `trace`. */
export interface TraceChoice {
  /** Without one, the selected statement's example is traced. */
  query?: TraceQuery;
  /** The running revision is wanted, where that is not the newest. */
  running: boolean;
}

/** Anyone can edit an address, so what cannot be read counts as no choice. */
export function readChoice(text: string | undefined): TraceChoice {
  try {
    const { from, to, packet, running } = JSON.parse(text ?? '{}');
    const isQuery = [from, to, packet].every((part) => typeof part === 'string' && part !== '');
    return { query: isQuery ? { from, to, packet } : undefined, running: running === true };
  } catch {
    return { running: false };
  }
}

export function chooseTrace({ query, running }: TraceChoice): void {
  const trace =
    query || running ? JSON.stringify({ ...query, ...(running && { running }) }) : undefined;
  select({ trace, hop: undefined });
}

/** The address counts hops from 1. With no hop, it is the one where the packet is dropped, or the first. */
export function readHop(text: string | undefined, count: number, delivered: boolean): number {
  const hop = Number(text);
  if (Number.isInteger(hop) && hop >= 1) return Math.min(hop, count) - 1;
  return delivered ? 0 : count - 1;
}

export function chooseHop(index: number): void {
  select({ hop: String(index + 1) });
}

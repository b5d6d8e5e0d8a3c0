import { sum } from '@/lib/common/sum';
import type { Topology } from '@/lib/topology/model';
import type { CompileReport } from './report';

/** What a plan's guarantees cost, by the measure of every objective. Less is better in each. */
export interface Figures {
  /** Of all guaranteed classes together. */
  hops: number;
  /** Each guarantee times its hops: what `shortest` lowers. */
  totalReservedBps: number;
  /** What `min-max-ratio` lowers. */
  peakRatio: number;
  /** What `min-max-reserved` lowers. */
  peakReservedBps: number;
  /** Those that hold a reservation in either direction. */
  linksUsed: number;
}

/** As much of a report as it takes to set its plan beside another. */
export interface Outcome extends Pick<CompileReport, 'status' | 'objective' | 'reserved'> {
  figures: Figures;
}

/** For a report that has a plan. */
export function outcomeOf(report: CompileReport, { links }: Topology): Outcome {
  const { status, objective, reserved, guaranteed } = report;
  const figures = {
    hops: sum(guaranteed.map((route) => route.links.length)),
    totalReservedBps: 0,
    peakRatio: 0,
    peakReservedBps: 0,
    linksUsed: 0,
  };
  reserved.forEach(({ abBps, baBps }, index) => {
    const { halfDuplex, capacityBps } = links[index];
    const peakBps = halfDuplex ? abBps + baBps : Math.max(abBps, baBps);
    if (peakBps === 0) return;
    figures.totalReservedBps += abBps + baBps;
    figures.peakRatio = Math.max(figures.peakRatio, peakBps / capacityBps);
    figures.peakReservedBps = Math.max(figures.peakReservedBps, peakBps);
    figures.linksUsed++;
  });
  return { status, objective, reserved, figures };
}

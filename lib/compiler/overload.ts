import { groupBy } from '@/lib/common/maps';
import { formatRate } from '@/lib/common/rates';
import { formatCount, listOf } from '@/lib/common/words';
import { printName } from '@/lib/policy/names';
import type { Misfit } from './analyze';
import type { ClassifiedStatement } from './classify';
import type { Network } from './network';
import { countClasses } from './plan';
import type { Bottleneck } from './provision/bottleneck';
import type { StatementDemand } from './provision/problem';

/** Why guarantees do not fit. */
export interface BottleneckReport {
  /** Indexes into the topology's links, each with the direction that is too small. */
  links: { link: number; from: string; to: string }[];
  /** Those that compete for the links, with the guarantees that they have there. Largest first. */
  statements: { name: string; minBps: number }[];
  shortfallBps: number;
  /** All guarantees are known to fit when scaled by this. */
  fittingFraction: number;
}

export interface Overload extends Misfit {
  bottleneck: BottleneckReport;
}

/** With as many digits as it takes to tell the two apart. */
function formatApart(a: number, b: number): string[] {
  let digits = 4;
  while (digits < 15 && formatRate(a, digits) === formatRate(b, digits)) digits++;
  return [formatRate(a, digits), formatRate(b, digits)];
}

function headline(
  bottleneck: Bottleneck,
  competing: StatementDemand[],
  links: string[],
  network: Network,
): string {
  const ends = (side: 'src' | 'dst'): string => {
    const hosts = [...new Set(competing.map((demand) => demand[side]))];
    return hosts.length > 3
      ? `${formatCount(hosts.length)} hosts`
      : listOf(hosts.map((node) => printName(network.name(node))));
  };
  const guarantees = `the guarantees from ${ends('src')} to ${ends('dst')}`;
  const [needed, capacity] = formatApart(bottleneck.neededBps, bottleneck.capacityBps);
  switch (bottleneck.kind) {
    case 'cut':
      return `${guarantees} need ${needed}, but ${links.length > 1 ? 'the links between them carry' : 'a link on their way carries'} ${capacity}`;
    case 'mix':
      return `${guarantees} need more than the links between them carry`;
    case 'packing':
      return `${guarantees} do not fit: each pair of hosts takes one path, and no choice of paths has room`;
  }
}

/** Puts a bottleneck in the policy's own names. */
export function explainOverload(
  bottleneck: Bottleneck,
  demands: StatementDemand[],
  statements: ClassifiedStatement[],
  network: Network,
): Overload {
  const { kind, shortfallBps } = bottleneck;
  const competing = bottleneck.demands.map((demand) => demands[demand]);
  const rivals = [...groupBy(competing, ({ statement }) => statement)]
    .map(([index, own]) => ({
      ...statements[index],
      pairs: own.length,
      minBps: own.reduce((sum, { bps }) => sum + bps, 0),
    }))
    .sort((a, b) => b.minBps - a.minBps);
  const links = bottleneck.resources.map((arc) => ({
    link: arc >> 1,
    from: network.name(network.tail(arc)),
    to: network.name(network.head[arc]),
  }));
  const shown = links.map(
    ({ link, from, to }) =>
      `${printName(from)} ${network.topology.links[link].halfDuplex ? '↔' : '→'} ${printName(to)}`,
  );

  const needs = listOf(
    rivals.map(({ title, minBps, pairs, blocks }) => {
      const part = pairs < countClasses(blocks) ? ` for ${formatCount(pairs)} of its pairs` : '';
      return `${title} needs ${formatRate(minBps)}${part}`;
    }),
  );
  const who = ['it', 'both', 'all'][Math.min(rivals.length, 3) - 1];
  const where = {
    cut: `${who} must cross ${listOf(shown, 4, 'or')}`,
    mix: `they compete for ${listOf(shown)}`,
    packing: `the best attempt overloads ${listOf(shown)} by ${formatRate(shortfallBps)}`,
  };
  const amount =
    kind === 'packing'
      ? ''
      : ` by at least ${formatRate(shortfallBps)}${rivals.length > 1 ? ' in all' : ''}`;
  // Rounded down, so that what is said to fit does.
  const fittingFraction = Math.floor(bottleneck.fittingFraction * 1e6 + 1e-7) / 1e6;
  const percent =
    Math.floor(fittingFraction * 1e3 + 1e-7) / 10 || Number((fittingFraction * 100).toPrecision(4));
  const message = [
    headline(bottleneck, competing, shown, network),
    `${needs}; ${where[kind]}`,
    `lower ${rivals.length > 1 ? 'them' : 'it'}${amount}, add capacity, or allow other paths`,
    ...(percent > 0 ? [`every guarantee fits at ${percent} % of its rate`] : []),
  ].join('\n');
  return {
    // Where paths cannot be packed, any guarantee may be what stands in the way.
    statements: new Set(
      (kind === 'packing' ? demands : competing).map(({ statement }) => statement),
    ),
    span: rivals[0].span,
    message,
    bottleneck: {
      links,
      statements: rivals.map(({ name, minBps }) => ({ name, minBps })),
      shortfallBps,
      fittingFraction,
    },
  };
}

import { type Limit, star, times } from './limit';
import { statement, statements, sumOf } from './policies';

const verified =
  (
    make: (size: number) => { parent: string; child: string; topology?: object },
  ): Limit['attempt'] =>
  (size, product) => {
    const files = make(size);
    const flags = files.topology ? ['--topology', 'topology'] : [];
    return product.merlin(['verify', 'parent', 'child', ...flags], files);
  };

const choices = (count: number): string =>
  times(count, (at) => `(max(x${at}, 1Mbps) or max(x${at}, 2Mbps))`).join(' and ');

export const REFINEMENT_LIMITS: Limit[] = [
  {
    what: "Steps to compare a refinement's paths with the parent's",
    most: 15_000_000,
    attempt: verified((size) => {
      const waypoints = times(20, (at) => `a${at} .*`).join(' ');
      const path = (at: number) => `.* ${waypoints} ${'. '.repeat(100 + at)}`;
      return {
        parent: statement(`udp.dst in 0..${size - 1}`, `.* ${waypoints}`),
        child: statements(size, (at) => `udp.dst = ${at} -> ${path(at % 10)} b${at}`),
      };
    }),
    edge: [90, 96],
  },
  {
    what: 'Terms in all combinations of tied `or` branches',
    most: 500_000,
    attempt: verified((size) => ({
      parent: `${statement(`udp.dst in 0..${size - 1}`)} max(x, 1Gbps)`,
      child: `${statements(size)} ${choices(size)} and max(${sumOf(size)}, 1Gbps)`,
    })),
    edge: [14, 15],
  },
  {
    what: "Terms looked at in setting those against the parent's",
    most: 5_000_000,
    // Each combination of the child's branches is covered by just one of the parent's.
    attempt: verified((size) => {
      const mbps = (at: number, a: number, b: number) =>
        `min(x${at}, ${a}Mbps) and max(x${at}, ${b}Mbps)`;
      const either = times(size, (at) => `(${mbps(at, 1, 4)} or ${mbps(at, 2, 3)})`).join(' and ');
      const child = `${statements(size)} ${either}`;
      return { parent: `${child} and min(${sumOf(size)}, 1bps)`, child };
    }),
    edge: [8, 9],
    far: 12,
  },
  {
    what: 'Pairs of `foreach` loops with rates, in verifying',
    most: 2_000_000,
    attempt: verified((hosts) => ({
      topology: star(hosts),
      parent: `${statement('true')} max(x, 100Gbps)`,
      child: 'foreach (s, d) in cross(hosts, hosts): true -> .* at max(1kbps)',
    })),
    edge: [1414, 1415],
    far: 2200,
  },
];

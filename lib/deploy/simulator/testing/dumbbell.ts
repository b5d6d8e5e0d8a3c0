import type { BridgeConfig, FlowRule } from '@/lib/devices/config';
import type { Link, Topology } from '@/lib/topology/model';

/** h1 and h2 on s1, h3 and h4 on s2, each on the port of its number. Link 4 joins the ports 9. */
export function dumbbell(trunk: Partial<Link> = {}): Topology {
  const numbers = [1, 2, 3, 4];
  return {
    version: 1,
    nodes: [
      ...numbers.map((n) => ({
        name: `h${n}`,
        kind: 'host' as const,
        ip: `10.0.0.${n}`,
        mac: `02:00:00:00:00:0${n}`,
      })),
      { name: 's1', kind: 'switch' },
      { name: 's2', kind: 'switch' },
    ],
    links: [
      ...numbers.map((n) => ({
        a: `h${n}`,
        aPort: 1,
        b: n <= 2 ? 's1' : 's2',
        bPort: n,
        capacityBps: 1e9,
      })),
      { a: 's1', aPort: 9, b: 's2', bPort: 9, capacityBps: 100e6, ...trunk },
    ],
  };
}

export const output = (port: number) => ({ type: 'output', port }) as const;

export function rule(fields: Partial<FlowRule>): FlowRule {
  return { table: 0, priority: 1, match: {}, actions: [], ...fields };
}

export function bridge(node: string, rules: FlowRule[], rest: Partial<BridgeConfig> = {}) {
  return { node, kind: node[0] === 'h' ? 'host' : 'switch', rules, meters: [], ports: [], ...rest };
}

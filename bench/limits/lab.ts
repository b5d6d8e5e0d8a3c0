import { type Limit, line, mesh, type Refusal, times, topologyOf } from './limit';
import { statement } from './policies';
import type { Product } from './product';

/** Builds a lab, deploys to it, and pings h2 from h1. */
async function tryLab(
  product: Product,
  topology: object,
  policy = statement('true'),
  name = `limits-${process.pid}`,
): Promise<Refusal> {
  const lab = (command: string, ...args: string[]) =>
    product.merlin(['lab', command, '--name', name, ...args], { topology, policy });
  try {
    return (
      (await lab('up', 'topology')) ??
      (await lab('deploy', 'policy')) ??
      (await lab('exec', 'h1', '--', 'ping', '-c1', '-w30', '10.0.0.2'))
    );
  } finally {
    await product.cleanUp(['lab', 'down', '--name', name]);
  }
}

/** Half of the nodes are hosts, one on each switch. */
function network(nodes: number, links: number): object {
  const half = nodes / 2;
  const hosts = times(half, (at): [string, string] => [`h${at + 1}`, `s${at}`]);
  const wires = mesh(half, links - half).map(([a, b]): [string, string] => [`s${a}`, `s${b}`]);
  return topologyOf([...hosts, ...wires]);
}

const inLab = (limit: Limit): Limit => ({ statedIn: 'lab.md', needsLab: true, ...limit });

export const LAB_LIMITS: Limit[] = [
  inLab({
    what: 'Nodes in the lab',
    most: 200,
    attempt: (size, product) => tryLab(product, network(size, size)),
    says: '200 nodes',
  }),
  inLab({
    what: 'Links in the lab',
    most: 400,
    attempt: (size, product) => tryLab(product, network(200, size)),
    says: '400 links',
  }),
  inLab({
    what: 'Characters in the name of a lab',
    most: 48,
    attempt: (size, product) =>
      tryLab(product, line(1), undefined, `limits-${process.pid}`.padEnd(size, 'x')),
  }),
  inLab({
    what: 'Queues on a port of the lab',
    most: 16_383,
    attempt(size, product) {
      const senders = times(128, (at): [string, string] => [`h${at + 3}`, 's1']);
      const topology = topologyOf([['h1', 's1'], ['h2', 's1'], ...senders]);
      const guarantee = (at: number) =>
        `foreach (s, d) in cross(h${3 + (at % 128)}, h2): udp.dst = ${at >> 7} -> .* at min(10kbps)`;
      return tryLab(
        product,
        topology,
        `${times(size, guarantee).join('\n')}\n${statement('true')}`,
      );
    },
    far: 20_000,
    says: '16383 queues',
  }),
];

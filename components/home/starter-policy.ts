import { formatRate } from '@/lib/common/rates';
import type { Topology } from '@/lib/topology/model';

/** Lets everything through, and shows in a comment how to ask for more with this network's names. */
export function starterPolicy({ nodes, links }: Topology): string {
  const hosts = nodes.filter((node) => node.kind === 'host');
  const switches = nodes.filter((node) => node.kind === 'switch' && /^[\w .,-]+$/.test(node.name));
  const waypoint = switches[switches.length >> 1];
  const slowestBps = links.reduce((least, link) => Math.min(least, link.capacityBps), 100e6);
  const guarantee = formatRate(Math.ceil(slowestBps / 10), 1).replace(' ', '');
  const lines = [
    '# A statement names some packets and the paths',
    '# that they may take. The first match wins.',
  ];
  if (hosts.length >= 2) {
    lines.push(
      '#',
      '# Uncomment these lines to give one flow a',
      waypoint ? '# waypoint and a guarantee:' : '# guarantee:',
      '',
      `# [ web : ip.src = ${hosts[0].ip} and`,
      `#         ip.dst = ${hosts[hosts.length - 1].ip} and`,
      `#         tcp.dst = 80 -> ${waypoint ? `.* "${waypoint.name}" .*` : '.*'} ],`,
      `# min(web, ${guarantee})`,
    );
  }
  lines.push('', '# Everything else, replies included.', '[ rest : true -> .* ]', '');
  return lines.join('\n');
}

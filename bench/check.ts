import { formatIp } from '@/lib/common/addresses';
import { hasErrors } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import type { Topology } from '@/lib/topology/model';
import { formatMs, medianOf, type Table } from './measure';
import { fatTree } from './topologies';

const HOSTS = 480;

/**
 * Each pair of hosts has three statements for ports, then one for all its TCP, which encloses
 * those. One pair in fifty has a statement that overlaps the others in part. A tenth have caps.
 */
function policyOf(statements: number): string {
  const lines = Array.from({ length: statements - 1 }, (_, index) => {
    const pair = (index >> 2) * 41;
    const src = pair % HOSTS;
    const dst = (src + 1 + Math.floor(pair / HOSTS)) % HOSTS;
    const [from, to] = [src, dst].map((host) => formatIp(0x0a000001 + host));
    const port = index % 200 === 2 ? 'tcp.src = 22' : `tcp.dst = ${1 + ((index * 7919) % 60_000)}`;
    return `s${index} : ip.src = ${from} and ip.dst = ${to} and ${index % 4 === 3 ? 'ip.proto = tcp' : port} -> .*`;
  });
  const caps = lines.flatMap((_, index) => (index % 10 === 0 ? [`max(s${index}, 10Mbps)`] : []));
  return `[ ${[...lines, 'rest : true -> .*'].join(' ;\n  ')} ],\n${caps.join('\nand ')}\n`;
}

export async function benchCheck(): Promise<Table> {
  const rows: string[][] = [];
  const settings: [string, Topology | undefined][] = [
    ['none', undefined],
    [`${HOSTS} hosts`, fatTree(14, HOSTS)],
  ];
  for (const [name, topology] of settings) {
    let smallest: number | undefined;
    for (const statements of [2_000, 20_000]) {
      const text = policyOf(statements);
      const { ms, result } = await medianOf(7, () => checkPolicy(text, topology));
      if (hasErrors(result) || result.length === 0)
        throw new Error('The workload should draw warnings, and no errors.');
      smallest ??= ms;
      rows.push([name, formatCount(statements), formatMs(ms), `${(ms / smallest).toFixed(1)}×`]);
    }
  }
  return { header: ['Topology', 'Statements', 'Time', 'Growth'], rows };
}

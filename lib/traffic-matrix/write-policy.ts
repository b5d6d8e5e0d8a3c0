import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import { MAX_POLICY_LENGTH } from '@/lib/policy/limits';
import { printName } from '@/lib/policy/names';
import { Refusal } from '@/lib/topology/findings';
import { hostNodes, type Topology } from '@/lib/topology/model';
import { NamePool } from '@/lib/topology/names';
import { countPairs, type Flow, type HostGroup } from './flows';

/** Enough to write any rate exactly. */
const ALL_DIGITS = 15;

function addressTest(field: string, { hosts }: HostGroup): string {
  const addresses = hosts.map(({ mac }) => mac).join(', ');
  return hosts.length === 1 ? `${field} = ${addresses}` : `${field} in {${addresses}}`;
}

/** A statement and a guarantee for each flow, and a statement that connects any other pairs. */
export function writePolicy(flows: Flow[], topology: Topology, scale: number): string {
  const wanted = flows.map(({ src, dst }) => `${src.name}_to_${dst.name}`);
  const pool = new NamePool(wanted);
  const used = new Set<string>();
  const [statements, terms]: string[][] = [[], []];
  const total = formatRate(flows.reduce((sum, { bps }) => sum + bps, 0));
  const head = `# From a traffic matrix, at a scale of ${scale}: ${total} in all.`;
  const hosts = hostNodes(topology).length;
  const covered = flows.reduce((sum, flow) => sum + countPairs(flow), 0);
  const rest = covered < hosts * (hosts - 1) ? ' ;\n  rest : true -> .*' : '';
  const frame = (body: string, formula: string): string =>
    `${head}\n[ ${body}${rest} ],\n${formula}\n`;
  let length = frame('', '').length;
  for (const [index, { src, dst, bps }] of flows.entries()) {
    const plain = used.has(wanted[index]) ? pool.numbered(`${wanted[index]}_`, 2) : wanted[index];
    used.add(plain);
    const name = printName(plain);
    const predicate = `${addressTest('eth.src', src)} and ${addressTest('eth.dst', dst)}`;
    const rate = formatRate(bps, ALL_DIGITS).replace(' ', '');
    statements.push(`${index > 0 ? ' ;\n  ' : ''}${name} : ${predicate} -> .*`);
    terms.push(`${index > 0 ? '\nand ' : ''}min(${name}, ${rate})`);
    if ((length += statements[index].length + terms[index].length) > MAX_POLICY_LENGTH) {
      throw new Refusal(
        `a policy may have at most ${formatCount(MAX_POLICY_LENGTH)} characters, and these ${formatCount(flows.length)} demands need more\nleave out the smallest ones`,
      );
    }
  }
  return frame(statements.join(''), terms.join(''));
}

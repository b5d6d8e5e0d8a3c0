import { formatCount, listOf } from '@/lib/common/words';
import { checkSize } from './check-draft';
import { DEFAULT_CAPACITY_BPS, completeDraft } from './complete';
import type { DraftLink, DraftNode } from './draft';
import { Findings, Refusal, quote } from './findings';
import { GENERATORS, type Fabric, type Generator } from './generators';
import type { ImportResult } from './import';
import type { Topology } from './model';

export { GENERATORS };
export type { Generator, GeneratorParameter } from './generators';

/** Between neighbours on the map. */
const SPACING = 90;

function valuesOf(generator: Generator, given: Record<string, number>): Record<string, number> {
  const names = generator.parameters.map(({ name }) => name);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new Refusal(`a ${generator.kind} has no ${quote(stray)}\nit takes ${listOf(names)}`);
  }
  const entries = generator.parameters.map(({ name, min, max, step, default: usual }) => {
    const value = given[name] ?? usual;
    if (value >= min && value <= max && value % step === 0) return [name, value];
    const sort = step === 2 ? 'an even' : 'a whole';
    throw new Refusal(`${name} must be ${sort} number from ${min} to ${formatCount(max)}`);
  });
  return Object.fromEntries(entries);
}

function placeInRows(rows: DraftNode[][]): void {
  const width = SPACING * Math.max(...rows.map((row) => row.length));
  const rowHeight = Math.max(1.5 * SPACING, width / 2 / rows.length);
  rows.forEach((row, level) =>
    row.forEach((node, index) => {
      node.x = Math.round((width * (index + 0.5)) / row.length);
      node.y = Math.round(rowHeight * level);
    }),
  );
}

function placeInCircles(rows: DraftNode[][]): void {
  const inner = Math.max(1.5, Math.max(...rows.map((row) => row.length)) / 5) * SPACING;
  rows.forEach((row, level) =>
    row.forEach((node, index) => {
      const radius = inner + 1.5 * SPACING * level;
      const angle = (2 * Math.PI * (index + 0.5)) / row.length;
      // Adding zero turns -0, which JSON cannot hold, into 0.
      node.x = Math.round(radius * Math.sin(angle)) + 0;
      node.y = Math.round(-radius * Math.cos(angle)) + 0;
    }),
  );
}

function build(fabric: Fabric, capacityBps: number, findings: Findings): Topology | undefined {
  const rows = fabric.rows.map((row) => row.map((name): DraftNode => ({ name, kind: 'switch' })));
  const links = fabric.wires.map(([a, b]): DraftLink => ({ a, b, capacityBps }));
  const hosts: DraftNode[] = [];
  for (const edge of fabric.rows[fabric.rows.length - 1]) {
    for (let count = 0; count < fabric.hostsEach; count++) {
      const name = `h${hosts.length + 1}`;
      hosts.push({ name, kind: 'host' });
      links.push({ a: name, b: edge, capacityBps });
    }
  }
  (fabric.isRound ? placeInCircles : placeInRows)([...rows, hosts]);
  const nodes = [...rows.flat(), ...hosts];
  return completeDraft({ nodes, links, expectsNumbering: true }, {}, findings);
}

/** A parameter that is left out has its default. Every link has the one capacity. */
export function generateTopology(
  kind: string,
  parameters: Record<string, number> = {},
  capacityBps = DEFAULT_CAPACITY_BPS,
): ImportResult {
  const findings = new Findings();
  let topology: Topology | undefined;
  try {
    const generator = GENERATORS.find((candidate) => candidate.kind === kind);
    if (!generator) {
      const kinds = GENERATORS.map((known) => known.kind);
      throw new Refusal(`there is no generator ${quote(kind)}\nuse ${listOf(kinds, 9, 'or')}`);
    }
    const values = valuesOf(generator, parameters);
    const { nodes, links } = generator.size(values);
    checkSize(nodes, links);
    topology = build(generator.fabric(values), capacityBps, findings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.error(error.message);
  }
  return { topology, diagnostics: findings.diagnostics() };
}

import type { Position } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import { checkDemandCount, checkSize } from '../check-draft';
import type { Demand, Draft, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, type Findings } from '../findings';
import { headOf, linesOf, readNumber } from './lines';
import { switchesOf, type Site } from './sites';

const KBPS = 1000;

const SECTIONS = {
  NODES: { columns: ['label', 'x', 'y'], check: (count: number) => checkSize(count, 0) },
  EDGES: {
    columns: ['label', 'src', 'dest', 'weight', 'bw', 'delay'],
    check: (count: number) => checkSize(0, count / 2),
  },
  DEMANDS: { columns: ['label', 'src', 'dest', 'bw'], check: checkDemandCount },
};
type SectionName = keyof typeof SECTIONS;

interface Row {
  words: string[];
  at: Position;
}

interface Section {
  name: SectionName;
  count: number;
  rows: Row[];
  at: Position;
}

const HEADING = /^[^\S\n]*(NODES|EDGES|DEMANDS)[^\S\n]+(\d+)[^\S\n]*$/im;

function addRow({ name, count, rows }: Section, { words, at }: Row): void {
  const { columns } = SECTIONS[name];
  if (rows.length === 0 && words.join(' ').toLowerCase() === columns.join(' ')) return;
  if (words.length !== columns.length) {
    throw new Refusal(
      `this line has ${words.length} values, and those of ${name} have ${columns.length}\nwrite "${columns.join(' ')}", with no space inside a label`,
      at,
    );
  }
  if (rows.push({ words, at }) > count) {
    const cause = `${name} announces ${formatCount(count)} lines, and this is one more`;
    throw new Refusal(`${cause}\ncorrect the count`, at);
  }
}

function readSections(text: string, findings: Findings): Partial<Record<SectionName, Section>> {
  const sections: Partial<Record<SectionName, Section>> = {};
  let section: Section | undefined;
  for (const { text: line, at } of linesOf(text)) {
    const heading = HEADING.exec(line);
    if (heading) {
      const [name, count] = [heading[1].toUpperCase() as SectionName, Number(heading[2])];
      if (sections[name]) throw new Refusal(`${name} is given twice; keep one`, at);
      SECTIONS[name].check(count);
      section = sections[name] = { name, count, rows: [], at };
    } else if (section) addRow(section, { words: line.split(/\s+/), at });
    else findings.assume('lines above the first section were left out', quote(line), at);
  }
  for (const { name, count, rows, at } of Object.values(sections)) {
    if (rows.length === count) continue;
    throw new Refusal(
      `${name} announces ${formatCount(count)} lines, but ${formatCount(rows.length)} follow\nthe file may be cut short; if not, correct the count`,
      at,
    );
  }
  return sections;
}

function readIndex(word: string, at: Position): number {
  if (/^\d{1,9}$/.test(word)) return Number(word);
  throw new Refusal(`${quote(word)} is not a node's number\nnodes count from 0, in order`, at);
}

function readSite({ words: [label, ...place], at }: Row, index: number, findings: Findings): Site {
  const [x, y] = place.map((word) => readNumber(word, 'a coordinate', at));
  const isPlaced = x !== 0 || y !== 0;
  if (!isPlaced) findings.assume('coordinates of 0, 0 were read as unknown', quote(label), at);
  const title = label.startsWith(`${index}_`) ? label.slice(label.indexOf('_') + 1) : undefined;
  return { id: String(index), label, title, place: isPlaced ? [x, y] : undefined, at };
}

function read(text: string, findings: Findings): Draft {
  const { NODES, EDGES, DEMANDS } = readSections(text, findings);
  if (!NODES) {
    throw new Refusal(
      DEMANDS
        ? 'this Repetita file holds demands, not a topology\nimport its .graph file, and then this one as a traffic matrix'
        : 'this Repetita file has no NODES section',
      (DEMANDS ?? EDGES)?.at,
    );
  }
  const sites = NODES.rows.map((row, index) => readSite(row, index, findings));
  const nodes = switchesOf(sites, findings);
  const edges = (EDGES?.rows ?? []).map(({ words: [, src, dest, , bw], at }): Edge => {
    const [a, b] = [src, dest].map((word) => {
      const node = nodes.get(String(readIndex(word, at)));
      if (node) return node.name;
      throw new Refusal(`there is no node ${word}: the ${nodes.size} nodes count from 0`, at);
    });
    findings.assume('capacities were read as kbit/s, and weights and delays were left out');
    const capacityBps = Math.round(readNumber(bw, 'a capacity', at) * KBPS);
    return { a, b, capacityBps, directed: true, at };
  });
  return { nodes: [...nodes.values()], links: linksOfEdges(edges, findings) };
}

export function readRepetitaDemands(text: string, findings: Findings): Demand[] {
  const { NODES, DEMANDS } = readSections(text, findings);
  if (!DEMANDS) {
    throw new Refusal(
      'this Repetita file holds a topology, not demands\nuse the .demands file that goes with it',
      NODES?.at,
    );
  }
  findings.assume('demands were read as kbit/s');
  return DEMANDS.rows.map(({ words: [, src, dest, bw], at }) => ({
    src: readIndex(src, at),
    dst: readIndex(dest, at),
    bps: readNumber(bw, 'a demand', at) * KBPS,
    at,
  }));
}

export const repetita: Format = {
  name: 'repetita',
  recognizes: (text) => HEADING.test(headOf(text)),
  read,
};

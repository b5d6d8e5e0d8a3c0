import { checkDemandCount, checkSize } from '../../check-draft';
import { Refusal, quote, type Findings } from '../../findings';
import { headOf, linesOf, readNumber, type Line } from '../lines';
import type { SndlibNetwork } from './network';

const SECTION = /^(META|NODES|LINKS|DEMANDS|ADMISSIBLE_PATHS)\s*\(\s*(\))?$/i;

const FORMS = {
  NODES: { shape: /^w(\((ww)?\))?(\(\))*$/, usage: 'id ( longitude latitude )' },
  LINKS: {
    shape: /^w\(ww\)wwww(\((ww)*\))?$/,
    usage: 'id ( source target ) capacity cost routing_cost setup_cost ( module cost … )',
  },
  DEMANDS: {
    shape: /^w\(ww\)www$/,
    usage: 'id ( source target ) routing_unit value max_path_length',
  },
};

/** The words of an entry, once its brackets are seen to be in their places. */
function wordsOf({ text, at }: Line, section: keyof typeof FORMS): string[] {
  const { shape, usage } = FORMS[section];
  const words = /[^\s()]+/g;
  if (shape.test(text.replace(words, 'w').replace(/\s/g, ''))) return text.match(words)!;
  throw new Refusal(`${quote(text)} is not a line of ${section}\nwrite: ${usage}`, at);
}

function readEntry(section: string, line: Line, network: SndlibNetwork): void {
  const { at } = line;
  if (section === 'META') {
    const unit = /^unit\s*=\s*(\S.*)/i.exec(line.text);
    if (unit) network.unit = { text: unit[1], at };
  } else if (section === 'NODES') {
    const [label, ...place] = wordsOf(line, section);
    const [x, y] = place.map((word) => readNumber(word, 'a coordinate', at));
    checkSize(
      network.sites.push({ id: label, label, place: place.length > 0 ? [x, y] : undefined, at }),
      0,
    );
  } else if (section === 'LINKS') {
    const [, source, target, ...figures] = wordsOf(line, section);
    const [installed, ...modules] = figures
      .filter((_word, index) => index % 2 === 0 && index !== 2)
      .map((word) => readNumber(word, 'a capacity', at));
    checkSize(0, network.links.push({ source, target, installed, modules, at }) / 2);
  } else if (section === 'DEMANDS') {
    const [, source, target, unit, value, hops] = wordsOf(line, section);
    const volume = readNumber(value, 'a demand', at) * readNumber(unit, 'a routing unit', at);
    const hasHopLimit = hops.toUpperCase() !== 'UNLIMITED';
    checkDemandCount(network.demands.push({ source, target, volume, hasHopLimit, at }));
  } else network.listsPaths = true;
}

function checkType({ text, at }: Line): void {
  const type = /type:\s*(\w+)/i.exec(text)?.[1] ?? 'network';
  if (type.toLowerCase() === 'network') return;
  throw new Refusal(`this SNDlib file is of type ${quote(type)}\nuse the network file`, at);
}

export function readNative(text: string, findings: Findings): SndlibNetwork {
  const network: SndlibNetwork = { sites: [], links: [], demands: [], listsPaths: false };
  let open: Line | undefined;
  let isInBody = false;
  // Only the list of paths has brackets that span lines.
  let isInPaths = false;
  for (const { text: whole, at } of linesOf(text)) {
    const line = { text: whole.split(/\s#/, 1)[0].trimEnd(), at };
    const heading = SECTION.exec(line.text);
    if (heading) {
      if (open) break;
      if (!heading[2]) open = { text: heading[1].toUpperCase(), at };
      isInBody = true;
    } else if (!open) {
      if (/^\?SNDlib/i.test(line.text)) checkType(line);
      else if (isInBody) throw new Refusal(`${quote(line.text)} is in no section`, at);
      else findings.assume('lines above the first section were left out', quote(line.text), at);
    } else if (line.text !== ')') {
      isInPaths ||= open.text === 'ADMISSIBLE_PATHS' && line.text.endsWith('(');
      readEntry(open.text, line, network);
    } else if (isInPaths) isInPaths = false;
    else open = undefined;
  }
  if (!open) return network;
  throw new Refusal(
    `${open.text} is never closed\nthe file may be cut short; if not, end it with ) on a line of its own`,
    open.at,
  );
}

export function isNative(text: string): boolean {
  return /^[^\S\n]*(\?SNDlib|(NODES|DEMANDS)[^\S\n]*\([^\S\n]*$)/im.test(headOf(text));
}

import type { XmlElement } from '@rgrove/parse-xml';
import { Refusal } from '../../findings';
import { checkSndlibXmlSize } from '../census';
import { headOf, readNumber } from '../lines';
import type { Site } from '../sites';
import { childElements, localName, readXml, type XmlFile } from '../xml';
import type { SndlibDemand, SndlibLink, SndlibNetwork } from './network';

/** The elements at a path such as `nodes/node`, in any letter case. */
function select(from: XmlElement, path: string): XmlElement[] {
  const step = (parents: XmlElement[], name: string): XmlElement[] =>
    parents
      .flatMap((parent) => childElements(parent))
      .filter((child) => localName(child).toLowerCase() === name);
  return path.toLowerCase().split('/').reduce(step, [from]);
}

function textAt(parent: XmlElement, path: string, file: XmlFile): string {
  const found = select(parent, path);
  if (found.length === 1) return found[0].text.trim();
  const message = `this <${localName(parent)}> needs one <${path}>, and has ${found.length}`;
  throw new Refusal(message, file.positionOf(parent));
}

function numbersAt(parent: XmlElement, path: string, file: XmlFile): number[] {
  return select(parent, path).map((element) =>
    readNumber(element.text.trim(), `<${localName(element)}>`, file.positionOf(element)),
  );
}

function readSite(node: XmlElement, file: XmlFile): Site {
  const [label, at] = [node.attributes.id?.trim(), file.positionOf(node)];
  if (!label) throw new Refusal('this <node> has no id', at);
  const [[x], [y]] = ['x', 'y'].map((axis) => numbersAt(node, `coordinates/${axis}`, file));
  return { id: label, label, place: x === undefined || y === undefined ? undefined : [x, y], at };
}

function readLink(link: XmlElement, file: XmlFile): SndlibLink {
  return {
    source: textAt(link, 'source', file),
    target: textAt(link, 'target', file),
    installed: numbersAt(link, 'preInstalledModule/capacity', file)[0] ?? 0,
    modules: numbersAt(link, 'additionalModules/addModule/capacity', file),
    at: file.positionOf(link),
  };
}

function readDemand(demand: XmlElement, file: XmlFile): SndlibDemand {
  const at = file.positionOf(demand);
  const value = readNumber(textAt(demand, 'demandValue', file), 'a demand', at);
  return {
    source: textAt(demand, 'source', file),
    target: textAt(demand, 'target', file),
    volume: value * (numbersAt(demand, 'routingUnit', file)[0] ?? 1),
    hasHopLimit: select(demand, 'maxPathLength').length > 0,
    at,
  };
}

export function readXmlForm(text: string): SndlibNetwork {
  checkSndlibXmlSize(text);
  const file = readXml(text);
  const nodes = select(file.root, 'networkStructure/nodes/node');
  const links = select(file.root, 'networkStructure/links/link');
  const demands = select(file.root, 'demands/demand');
  const [unit] = select(file.root, 'meta/unit');
  const coordinates = select(file.root, 'networkStructure/nodes')[0]?.attributes.coordinatesType;
  return {
    unit: unit && { text: unit.text.trim(), at: file.positionOf(unit) },
    isGeographic: coordinates ? coordinates.toLowerCase() === 'geographical' : undefined,
    sites: nodes.map((node) => readSite(node, file)),
    links: links.map((link) => readLink(link, file)),
    demands: demands.map((demand) => readDemand(demand, file)),
    listsPaths: demands.some((demand) => select(demand, 'admissiblePaths').length > 0),
  };
}

export function isXmlForm(text: string): boolean {
  const head = headOf(text);
  const root = /<(?![?!])(?:\w+:)?(\w*)/.exec(head.replace(/<!--[^]*?(-->|$)/g, ''))?.[1];
  return head.startsWith('<') && root?.toLowerCase() === 'network';
}

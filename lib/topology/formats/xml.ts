import { XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';
import type { Position } from '@/lib/common/diagnostic';
import { Refusal } from '../findings';
import { MAX_NESTING } from '../limits';
import { positionFinder } from './positions';

const TOO_DEEP = `elements are nested more than ${MAX_NESTING} deep`;

export interface XmlFile {
  root: XmlElement;
  positionOf(element: XmlElement): Position;
}

export function declaredXmlEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
}

export function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1);
}

export function childElements(parent: XmlElement, name?: string): XmlElement[] {
  return parent.children
    .filter((child) => child instanceof XmlElement)
    .filter((child) => name === undefined || localName(child) === name);
}

function checkNesting(element: XmlElement, depth: number, file: XmlFile): void {
  if (depth > MAX_NESTING) throw new Refusal(TOO_DEEP, file.positionOf(element));
  for (const child of childElements(element)) checkNesting(child, depth + 1, file);
}

/** The parser reads no DTD, so it neither expands nor fetches an entity that a file defines. */
export function readXml(text: string): XmlFile {
  // XML forbids blank lines before the declaration, but pasting often adds them.
  const body = text.trimStart();
  const find = positionFinder(text);
  const locate = (offset: number): Position => find(offset + text.length - body.length);
  try {
    const root = parseXml(body, { includeOffsets: true }).root!;
    const file = { root, positionOf: (element: XmlElement) => locate(element.start) };
    checkNesting(root, 1, file);
    return file;
  } catch (error) {
    if (error instanceof RangeError) throw new Refusal(TOO_DEEP);
    if (!(error instanceof XmlError)) throw error;
    const fault = error.message.replace(/ \(line \d+, column \d+\).*/s, '').slice(0, 200);
    const advice = fault.startsWith('Named entity')
      ? '\nentities are never expanded; write the text itself'
      : '';
    throw new Refusal(`this is not valid XML: ${fault}${advice}`, locate(error.pos));
  }
}

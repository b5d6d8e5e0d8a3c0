import type { Diagnostic, Position } from './diagnostic';

export interface Decoded {
  /** Without a byte-order mark. Missing when the bytes were refused. */
  text?: string;
  diagnostics: Diagnostic[];
}

const SAMPLE_BYTES = 4096;
const NOT_TEXT = 'this file holds binary data, not text';

/** Control characters that no editor writes into text. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\x00-\x08\x0e-\x19]/;

function refuse(cause: string): Decoded {
  return { diagnostics: [{ severity: 'error', message: `${cause}\nsave it as UTF-8 text` }] };
}

function encodingOfMark([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'UTF-32' : 'UTF-16LE';
  if (first === 0xfe && second === 0xff) return 'UTF-16BE';
  return first === 0 && second === 0 && third === 0xfe && fourth === 0xff ? 'UTF-32' : undefined;
}

/** Our formats are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= sample.length / 8) return undefined;
  return odd > even ? 'UTF-16LE' : 'UTF-16BE';
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function positionOf(pattern: RegExp, text: string): Position {
  const lines = text.slice(0, text.search(pattern)).split(/\r\n?|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

function decodeLegacy(bytes: Uint8Array): Decoded {
  const lossy = new TextDecoder().decode(bytes);
  if (BINARY.test(lossy)) return refuse(NOT_TEXT);
  const wide = lossy.replace(/\p{ASCII}+/gu, '');
  // Reading mostly good UTF-8 in another encoding would garble all of it for the sake of one byte.
  if (wide.replaceAll('\uFFFD', '').length >= wide.length / 2) {
    const message = 'this file is UTF-8, but the character here is not\ntype it again, and save';
    return { diagnostics: [{ severity: 'error', message, ...positionOf(/\uFFFD/, lossy) }] };
  }
  const text = decodeAs('windows-1252', bytes);
  if (text === undefined) return refuse('this file is not UTF-8');
  const message =
    'this file is not UTF-8, so it was read as Windows-1252\n' +
    'if any letters look wrong, save it as UTF-8';
  return {
    text,
    diagnostics: [{ severity: 'notice', message, ...positionOf(/\P{ASCII}/u, text) }],
  };
}

/**
 * Reads a user's file. A byte-order mark or the look of UTF-16 decides first, then the encoding that
 * the file declares, then UTF-8. Anything else is taken for Windows-1252, with a notice.
 */
export function decodeText(bytes: Uint8Array, declaredEncoding?: string): Decoded {
  const marked = encodingOfMark(bytes) ?? unmarkedUtf16(bytes);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  const declared = /^(utf-?(8|16)|(us-)?ascii)/i.test(declaredEncoding ?? '')
    ? undefined
    : declaredEncoding;
  const encoding = marked ?? declared;
  const text = decodeAs(encoding ?? 'UTF-8', bytes);
  if (text !== undefined) {
    return BINARY.test(text)
      ? refuse(NOT_TEXT)
      : { text: text.replace(/^\uFEFF+/, ''), diagnostics: [] };
  }
  if (encoding !== undefined) return refuse(`this file cannot be read as ${encoding} text`);
  return decodeLegacy(bytes);
}

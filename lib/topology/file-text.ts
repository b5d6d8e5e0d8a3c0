import { decodeText, type Decoded } from '@/lib/common/decode';
import { declaredXmlEncoding } from './formats/xml';
import { MAX_FILE_BYTES } from './limits';

/** Text pasted from a page or a chat often comes inside one. Its lines keep their numbers. */
const MARKDOWN_FENCE = /^(\s*)```[\w-]* *(\n[^]*\n)```\s*$/;

function refuse(message: string): Decoded {
  return { diagnostics: [{ severity: 'error', message }] };
}

/** A user's file as every reader wants it: within the limit, not blank, and with \n for line ends. */
export function readFileText(input: Uint8Array | string): Decoded {
  if (input.length > MAX_FILE_BYTES) {
    return refuse(`this file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
  }
  const { text, diagnostics } =
    typeof input === 'string'
      ? { text: input.replace(/^\uFEFF/, ''), diagnostics: [] }
      : decodeText(input, declaredXmlEncoding(input));
  if (text === undefined) return { diagnostics };
  if (text.trim() === '') return refuse('this file is empty');
  return { text: text.replace(/\r\n?/g, '\n').replace(MARKDOWN_FENCE, '$1$2'), diagnostics };
}

import { decodeText, type Decoded } from '@/lib/common/decode';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { completeDraft, type ImportOptions } from './complete';
import type { Format } from './draft';
import { Findings, Refusal } from './findings';
import { containerlab } from './formats/containerlab';
import { dot } from './formats/dot';
import { graphml } from './formats/graphml';
import { json } from './formats/json';
import { miniedit } from './formats/miniedit';
import { nodeLink } from './formats/node-link';
import { declaredXmlEncoding } from './formats/xml';
import { MAX_FILE_BYTES } from './limits';
import type { Topology } from './model';

export type { ImportOptions };

export interface ImportResult {
  format?: string;
  /** Present exactly when no diagnostic is an error. */
  topology?: Topology;
  diagnostics: Diagnostic[];
}

const FORMATS: Format[] = [miniedit, nodeLink, json, graphml, dot, containerlab];

function refuse(message: string): { diagnostics: Diagnostic[] } {
  return { diagnostics: [{ severity: 'error', message }] };
}

function decode(input: Uint8Array | string): Decoded {
  if (input.length > MAX_FILE_BYTES) {
    return refuse(`this file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
  }
  if (typeof input === 'string') return { text: input.replace(/^\uFEFF/, ''), diagnostics: [] };
  return decodeText(input, declaredXmlEncoding(input));
}

/** Reads a topology in any format, found from its content. Bad input gives diagnostics. */
export function importTopology(
  input: Uint8Array | string,
  options: ImportOptions = {},
): ImportResult {
  const decoded = decode(input);
  if (decoded.text === undefined) return { diagnostics: decoded.diagnostics };
  const text = decoded.text.replace(/\r\n?/g, '\n');
  if (text.trim() === '') return refuse('this file is empty');
  const format = FORMATS.find((candidate) => candidate.recognizes(text));
  if (!format) {
    return refuse(
      'this file is in no topology format that Merlin reads\nuse Merlin JSON, DOT, GraphML, containerlab, MiniEdit or node-link JSON',
    );
  }

  const findings = new Findings();
  let topology: Topology | undefined;
  try {
    const draft = format.read(text, findings);
    if (!findings.failed) topology = completeDraft(draft, options, findings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.error(error.message, error.at);
  }
  const diagnostics = [...decoded.diagnostics, ...findings.diagnostics()];
  return { format: format.name, topology, diagnostics };
}

import type { Diagnostic } from '@/lib/common/diagnostic';
import { completeDraft, type ImportOptions } from './complete';
import type { Format } from './draft';
import { readFileText } from './file-text';
import { Findings, Refusal } from './findings';
import { containerlab } from './formats/containerlab';
import { csv } from './formats/csv';
import { dot } from './formats/dot';
import { gml } from './formats/gml';
import { graphml } from './formats/graphml';
import { json } from './formats/json';
import { miniedit } from './formats/miniedit';
import { nodeLink } from './formats/node-link';
import { repetita } from './formats/repetita';
import { sndlib } from './formats/sndlib';
import type { Topology } from './model';

export type { ImportOptions };

export interface ImportResult {
  format?: string;
  /** Present exactly when no diagnostic is an error. */
  topology?: Topology;
  diagnostics: Diagnostic[];
}

/** Those that are told by less come later. */
const FORMATS: Format[] = [
  miniedit,
  nodeLink,
  json,
  sndlib,
  graphml,
  dot,
  containerlab,
  gml,
  repetita,
  csv,
];

function refuse(message: string): { diagnostics: Diagnostic[] } {
  return { diagnostics: [{ severity: 'error', message }] };
}

/** Reads a topology in any format, found from its content. Bad input gives diagnostics. */
export function importTopology(
  input: Uint8Array | string,
  options: ImportOptions = {},
): ImportResult {
  const decoded = readFileText(input);
  const { text } = decoded;
  if (text === undefined) return { diagnostics: decoded.diagnostics };
  const format = FORMATS.find((candidate) => candidate.recognizes(text));
  if (!format) {
    return refuse(
      'this file is in no topology format that Merlin reads\nuse Merlin JSON, DOT, GraphML, GML, containerlab, MiniEdit, node-link JSON, SNDlib, Repetita or a CSV edge list',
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

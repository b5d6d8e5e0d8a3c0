import type { Diagnostic } from '@/lib/common/diagnostic';
import { Findings } from '../findings';
import { MAX_FILE_BYTES, MAX_YAML_BYTES } from '../limits';
import type { Topology } from '../model';
import { writeContainerlab } from './containerlab';
import { writeDot } from './dot';
import type { ExportFormat } from './formats';
import { writeGraphml } from './graphml';
import { writeMininet } from './mininet';

export { EXPORT_FORMATS, type ExportFormat } from './formats';

export interface Exported {
  text: string;
  /** What the format, or the tool that reads it, cannot hold. Never an error. */
  diagnostics: Diagnostic[];
}

const WRITERS: Record<ExportFormat, (topology: Topology, findings: Findings) => string> = {
  json: (topology) => JSON.stringify(topology, null, 2),
  dot: writeDot,
  graphml: writeGraphml,
  containerlab: writeContainerlab,
  mininet: writeMininet,
};

export function exportTopology(topology: Topology, format: ExportFormat): Exported {
  const findings = new Findings();
  const text = `${WRITERS[format](topology, findings)}\n`;
  const limit = format === 'containerlab' ? MAX_YAML_BYTES : MAX_FILE_BYTES;
  if (format !== 'mininet' && new TextEncoder().encode(text).length > limit) {
    findings.warn(`this file is larger than the ${limit / 1e6} MB that Merlin can import again`);
  }
  return { text, diagnostics: findings.diagnostics() };
}

import type { Diagnostic } from '@/lib/common/diagnostic';
import { MAX_RATE_BPS, formatRate } from '@/lib/common/rates';
import type { Demand, Format } from '@/lib/topology/draft';
import { readFileText } from '@/lib/topology/file-text';
import { Findings, Refusal } from '@/lib/topology/findings';
import { csv } from '@/lib/topology/formats/csv';
import { readRepetitaDemands, repetita } from '@/lib/topology/formats/repetita';
import { readSndlibDemands, sndlib } from '@/lib/topology/formats/sndlib';
import type { Topology } from '@/lib/topology/model';
import { readCsvDemands } from './csv';
import { flowsOf } from './flows';
import { writePolicy } from './write-policy';

export interface TrafficMatrixOptions {
  /** Multiplies every demand. 1 unless given. */
  scale?: number;
}

export interface TrafficMatrixResult {
  format?: string;
  /** Present exactly when no diagnostic is an error. */
  policy?: string;
  diagnostics: Diagnostic[];
}

const FORMATS: [Omit<Format, 'read'>, (text: string, findings: Findings) => Demand[]][] = [
  [sndlib, readSndlibDemands],
  [repetita, readRepetitaDemands],
  [csv, readCsvDemands],
];

const UNKNOWN =
  'this file is in no traffic matrix format that Merlin reads\nuse SNDlib, Repetita, or CSV with the columns source, target and demand';

function checkRates(demands: Demand[], findings: Findings): void {
  for (const { bps, at } of demands) {
    if (bps < 0) findings.error('this demand is below zero; correct or remove it', at);
    if (bps > MAX_RATE_BPS) {
      findings.error(`this demand is above the limit of ${formatRate(MAX_RATE_BPS)}`, at);
    }
  }
}

/** Writes the policy that guarantees a file's demands. The format is found from the content. */
export function importTrafficMatrix(
  input: Uint8Array | string,
  topology: Topology,
  { scale = 1 }: TrafficMatrixOptions = {},
): TrafficMatrixResult {
  const { text, diagnostics } = readFileText(input);
  if (text === undefined) return { diagnostics };
  const [format, read] = FORMATS.find(([candidate]) => candidate.recognizes(text)) ?? [];
  const findings = new Findings();
  let policy: string | undefined;
  try {
    if (!(scale > 0 && Number.isFinite(scale))) {
      throw new Refusal('the scale must be a number above zero, such as 0.5');
    }
    if (!read) throw new Refusal(UNKNOWN);
    const demands = read(text, findings);
    checkRates(demands, findings);
    const flows = findings.failed ? [] : flowsOf(demands, topology, scale, findings);
    if (!findings.failed) policy = writePolicy(flows, topology, scale);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.error(error.message, error.at);
  }
  return { format: format?.name, policy, diagnostics: [...diagnostics, ...findings.diagnostics()] };
}

// What `import … from 'merlin'` gives. Its types and their comments are in merlin.d.ts.
import { resolve } from 'node:path';
import { checkReport } from '@/cli/reports/check';
import { verifyReport } from '@/cli/reports/verify';
import { inFile } from '@/cli/support/output';
import { formatPolicy } from '@/lib/policy/format';
import { parsePolicy } from '@/lib/policy/parse';
import { Reporter } from '@/lib/policy/reporter';
import { nameStatements } from '@/lib/policy/resolve/naming';
import { importTopology as readTopology } from '@/lib/topology/import';
import {
  argument,
  COMPILE_OPTIONS,
  CONTENT,
  IMPORT_OPTIONS,
  policyArgument,
  topologyArgument,
  topologyOption,
} from './arguments';
import { compileApart } from './compile-apart';
import type * as Merlin from './merlin';

export const parse: typeof Merlin.parse = (policy) => {
  const { file, text } = policyArgument('policy', policy);
  const reporter = new Reporter(text);
  const named = nameStatements(parsePolicy(reporter), new Map(), reporter);
  const diagnostics = inFile(file, reporter.diagnostics);
  if (reporter.failed) return { statements: [], diagnostics };
  const statements = named.map(({ name, syntax }) => ({
    name,
    line: reporter.position(syntax.from).line,
    endLine: reporter.position(syntax.to).line,
  }));
  return { text: formatPolicy(text).text, statements, diagnostics };
};

export const importTopology: typeof Merlin.importTopology = (content, options = {}) => {
  const { topology, diagnostics } = readTopology(
    argument('content', CONTENT, content),
    argument('options', IMPORT_OPTIONS, options),
  );
  return { ...(topology && { topology }), diagnostics: inFile('topology', diagnostics) };
};

export const check: typeof Merlin.check = (policy, options = {}) =>
  checkReport(policyArgument('policy', policy), topologyOption(options));

export const verify: typeof Merlin.verify = (parent, child, options = {}) =>
  verifyReport(
    policyArgument('parent', parent),
    policyArgument('child', child),
    topologyOption(options),
  );

export const compile: typeof Merlin.compile = async (topology, policy, options = {}) => {
  const { out, signal, ...settings } = argument('options', COMPILE_OPTIONS, options);
  const output = out === undefined ? undefined : { folder: resolve(out) };
  const { report, writeError } = await compileApart(
    [topologyArgument(topology), policyArgument('policy', policy), { ...settings, output }],
    signal,
  );
  if (writeError) throw new Error(`cannot write to ${out}: ${writeError}`);
  return report;
};

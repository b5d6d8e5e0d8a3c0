import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { listOf } from '@/lib/common/words';
import { EXPORT_FORMATS, type ExportFormat } from '@/lib/topology/export/formats';
import { GENERATORS, type Generator } from '@/lib/topology/generators';
import type { Topology } from '@/lib/topology/model';
import { EXIT, UsageError } from './support/exit';
import {
  parseCapacity,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { printDiagnostics } from './support/output';

interface FormatFlag {
  format?: ExportFormat;
}

type GenerateFlags = FormatFlag & { capacity?: number; out?: string } & Record<string, number>;

const EXTENSIONS: [string, ExportFormat][] = [
  ...EXPORT_FORMATS.map(({ extension, name }): [string, ExportFormat] => [extension, name]),
  ['gv', 'dot'],
  ['yml', 'containerlab'],
  ['yaml', 'containerlab'],
];

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

function formatOption(): Option {
  return new Option(
    '--format <name>',
    "in place of the one that the file's extension tells",
  ).choices(EXPORT_FORMATS.map(({ name }) => name));
}

function formatOf(path: string): ExportFormat {
  const match = EXTENSIONS.find(([extension]) => path.toLowerCase().endsWith(`.${extension}`));
  if (match) return match[1];
  const known = EXPORT_FORMATS.map(({ extension }) => `.${extension}`);
  throw new UsageError(
    `cannot tell which format to write from the name ${path}\nend it in ${listOf(known, known.length, 'or')}, or give --format`,
  );
}

/** To standard output when there is no path. */
async function write(topology: Topology, format: ExportFormat, path?: string): Promise<void> {
  const { exportTopology } = await import('@/lib/topology/export');
  const { text, diagnostics } = exportTopology(topology, format);
  printDiagnostics(path ?? 'merlin', diagnostics);
  if (path === undefined) return void process.stdout.write(text);
  try {
    await writeFile(path, text);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UsageError(`cannot write ${path}: ${WRITE_FAULTS[code] ?? message}`);
  }
}

async function convert(from: string, to: string, flags: TopologyFlags & FormatFlag): Promise<void> {
  const format = flags.format ?? formatOf(to);
  if (resolve(from) === resolve(to)) {
    throw new UsageError(
      `writing over ${from} would lose what Merlin does not read; name another file`,
    );
  }
  const { topology, diagnostics } = await readTopologyFile(from, flags);
  printDiagnostics(from, diagnostics);
  if (topology) await write(topology, format, to);
  process.exitCode = topology ? EXIT.yes : EXIT.refused;
}

async function generate({ kind, parameters }: Generator, flags: GenerateFlags): Promise<void> {
  const format = flags.format ?? (flags.out === undefined ? 'json' : formatOf(flags.out));
  const { generateTopology } = await import('@/lib/topology/generate');
  const values = Object.fromEntries(parameters.map(({ name }) => [name, flags[name]]));
  const { topology, diagnostics } = generateTopology(kind, values, flags.capacity);
  printDiagnostics('merlin', diagnostics);
  if (topology) await write(topology, format, flags.out);
  process.exitCode = topology ? EXIT.yes : EXIT.refused;
}

function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

export function registerWriters(topology: Command): void {
  withTopologyOptions(topology.command('convert'))
    .description('write a topology in another format')
    .argument('<in>', 'a topology in any format that Merlin reads')
    .argument('<out>', 'the file to write')
    .addOption(formatOption())
    .action(convert);

  const kinds = topology.command('generate').description('make a standard topology');
  for (const generator of GENERATORS) {
    const command = kinds.command(generator.kind).description(generator.title.toLowerCase());
    for (const { name, title, min, max, default: usual } of generator.parameters) {
      command.option(
        `--${name} <n>`,
        `${title.toLowerCase()}, ${min} to ${max}`,
        parseCount,
        usual,
      );
    }
    command
      .option('--capacity <rate>', 'of every link (default: 1Gbps)', parseCapacity)
      .option('--out <file>', 'write this file, in place of printing Merlin JSON')
      .addOption(formatOption())
      .action((flags: GenerateFlags) => generate(generator, flags));
  }
}

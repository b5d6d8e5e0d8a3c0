import { InvalidArgumentError, type Command } from 'commander';
import { EXIT } from './support/exit';
import {
  readBytes,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { printDiagnostics } from './support/output';

function parseScale(text: string): number {
  const scale = Number(text);
  if (scale > 0 && Number.isFinite(scale)) return scale;
  throw new InvalidArgumentError('Give a number above zero, such as 0.5.');
}

async function run(
  topologyPath: string,
  matrixPath: string,
  flags: TopologyFlags & { scale?: number },
): Promise<void> {
  const matrix = await readBytes(matrixPath);
  const { topology, diagnostics } = await readTopologyFile(topologyPath, flags);
  printDiagnostics(topologyPath, diagnostics);
  const { importTrafficMatrix } = await import('@/lib/traffic-matrix');
  const result = topology && importTrafficMatrix(matrix, topology, { scale: flags.scale });
  printDiagnostics(matrixPath, result?.diagnostics ?? []);
  if (result?.policy === undefined) process.exitCode = EXIT.refused;
  else process.stdout.write(result.policy);
}

export function register(program: Command): void {
  withTopologyOptions(program.command('traffic-matrix'))
    .description('print a policy that guarantees the demands of a traffic matrix')
    .argument('<topology>', 'a topology file')
    .argument('<matrix>', 'demands in SNDlib, Repetita or CSV')
    .option('--scale <factor>', 'multiply every demand by this (default: 1)', parseScale)
    .action(run);
}

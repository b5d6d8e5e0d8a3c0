import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_TIME_LIMIT_SECONDS, OBJECTIVES, type Objective } from '@/lib/compiler/options';
import { toolEnvironment } from '@/lib/deploy/drivers/run-program';
import { functionTotals } from '@/lib/deploy/telemetry/counters';
import { isLabName, LAB_NAME_RULE } from '@/lib/lab/names';
import { EXIT } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { printDiagnostics, printText } from './support/output';

interface LabFlags {
  name: string;
}

const loadLab = () => import('@/lib/lab');

function parseName(text: string): string {
  if (!isLabName(text)) throw new InvalidArgumentError(LAB_NAME_RULE);
  return text;
}

async function up(file: string, flags: LabFlags & TopologyFlags): Promise<void> {
  const { topology, diagnostics } = await readTopologyFile(file, flags);
  printDiagnostics(file, diagnostics);
  if (!topology) {
    process.exitCode = EXIT.refused;
    return;
  }
  await (await loadLab()).createStandingLab(flags.name, topology);
  const size = `nodes: ${topology.nodes.length}, links: ${topology.links.length}`;
  printText(`The lab "${flags.name}" is up (${size}). Deploy a policy to let traffic through.`);
}

async function deploy(file: string, flags: LabFlags & { objective: Objective }): Promise<void> {
  const { text, diagnostics } = await readPolicyFile(file);
  const { openStandingLab, deployToLab } = await loadLab();
  const lab = openStandingLab(flags.name);
  printDiagnostics(file, diagnostics);
  process.exitCode = EXIT.refused;
  if (text === undefined) return;

  const { compilePolicy } = await import('@/lib/pipeline/compile-policy');
  const { report, plan, configs } = await compilePolicy(text, lab.topology, {
    objective: flags.objective,
    timeLimitSeconds: DEFAULT_TIME_LIMIT_SECONDS,
    // What is checked is what will run, which has other numbers.
    check: false,
  });
  printDiagnostics(file, report.diagnostics);
  if (!plan || !configs || configs.unenforced.length > 0) {
    const reasons = configs?.unenforced ?? [`The policy has no plan (${report.status}).`];
    const message = ['nothing was deployed, and the lab is as it was', ...reasons].join('\n');
    printDiagnostics(file, [{ severity: 'error', message }]);
    return;
  }
  const { nodes } = await deployToLab(lab, plan, configs);
  const { rules, queues } = report.counts;
  const counts = `rules: ${rules}, queues: ${queues}, nodes changed: ${nodes.length}`;
  printText(`Deployed to the lab "${flags.name}" (${counts}).`);
  process.exitCode = EXIT.yes;
}

async function exec(node: string, command: string[], { name }: LabFlags): Promise<void> {
  const [program, ...args] = (await loadLab()).openStandingLab(name).commandOn(node, command);
  const child = spawn(program, args, { stdio: 'inherit', env: toolEnvironment() });
  const [status, signal] = await once(child, 'exit');
  process.exitCode = status ?? 128 + constants.signals[signal as NodeJS.Signals];
}

async function link(a: string, b: string, state: 'up' | 'down', flags: LabFlags): Promise<void> {
  await (await loadLab()).openStandingLab(flags.name).setLink(a, b, state);
}

async function functions({ name }: LabFlags): Promise<void> {
  const counters = await (await loadLab()).openStandingLab(name).readCounters();
  const lines = functionTotals(counters).map(
    ({ node, name, seenPackets, droppedPackets }) =>
      `${JSON.stringify(name)} on ${JSON.stringify(node)}: ${seenPackets} seen, ${droppedPackets} dropped`,
  );
  printText(lines.join('\n') || 'No function is running.');
}

async function down({ name }: LabFlags): Promise<void> {
  const wasUp = await (await loadLab()).removeStandingLab(name);
  printText(wasUp ? `The lab "${name}" is down.` : `The lab "${name}" was not up.`);
}

export function register(program: Command): void {
  const lab = program.command('lab').description('run a topology on Open vSwitch, with no server');
  const subcommand = (name: string, description: string): Command =>
    lab
      .command(name)
      .description(description)
      .option('--name <name>', 'which lab', parseName, 'default');

  withTopologyOptions(subcommand('up', 'build a lab, which stays until it is taken down'))
    .argument('<topology>', 'a topology file')
    .action(up);
  subcommand('deploy', 'compile a policy and install it in place of the last one')
    .argument('<policy>', 'a policy file')
    .addOption(
      new Option('--objective <objective>', 'how to choose guaranteed paths')
        .choices(OBJECTIVES)
        .default('shortest'),
    )
    .action(deploy);
  subcommand('exec', 'run a command on a node, and pass on its output and status')
    .usage('[options] <node> -- <command...>')
    .argument('<node>')
    .argument('<command...>')
    .action(exec);
  subcommand('link', 'cut or mend every link between two nodes')
    .argument('<a>')
    .argument('<b>')
    .addArgument(new Argument('<state>').choices(['up', 'down']))
    .action(link);
  subcommand('functions', 'print how many frames each function has seen and dropped').action(
    functions,
  );
  subcommand('down', 'remove a lab, with everything that runs in it').action(down);
}

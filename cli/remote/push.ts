import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Compilation } from '@/lib/api/types';
import { type Objective, OBJECTIVES } from '@/lib/compiler/options';
import { hasPlan } from '@/lib/pipeline/report';
import { parseSeconds } from '../compile';
import { policyAt, printFileDiagnostics, topologyAt } from '../reports/files';
import { diagnosticsOf } from '../reports/inputs';
import { EXIT } from '../support/exit';
import { type TopologyFlags, withTopologyOptions } from '../support/files';
import { formatTable, inFile, printJson, printText } from '../support/output';
import { connect, remoteCommand, type RemoteFlags } from './connection';
import { awaitReport, type Compiled, findNetwork, withNetwork } from './network';

interface Flags extends RemoteFlags, TopologyFlags {
  topology?: string;
  baseRevision?: number;
  objective?: Objective;
  timeLimit?: number;
}

function parseRevision(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the number of a revision, such as 7.');
}

function describe({ id, policyRevision, topologyRevision, report }: Compiled): string {
  return formatTable([
    ['policy', `revision ${policyRevision}`],
    ['topology', `revision ${topologyRevision}`],
    ['compilation', id],
    ['status', report.status],
    ...report.unenforced.map((reason) => ['not enforced', reason]),
  ]);
}

async function push(name: string, policyPath: string, flags: Flags): Promise<void> {
  const client = await connect(flags);
  const policy = await policyAt(policyPath);
  const drawn = flags.topology === undefined ? undefined : await topologyAt(flags.topology, flags);
  const ofFiles = diagnosticsOf(drawn, policy);
  if (!flags.json) printFileDiagnostics(ofFiles);
  if (policy.text === undefined || (drawn && !drawn.topology)) {
    if (flags.json) printJson({ diagnostics: ofFiles });
    process.exitCode = EXIT.refused;
    return;
  }

  const network = await findNetwork(client, name);
  const path = `networks/${network.id}`;
  const save = async (what: string, body: object): Promise<number> =>
    (await client.call<{ revision: number }>('PUT', `${path}/${what}`, body)).revision;
  // The policy goes first, so that a stale --base-revision changes nothing.
  const policyRevision = await save('policy', {
    text: policy.text,
    baseRevision: flags.baseRevision ?? network.policy.revision,
  });
  const topologyRevision = drawn
    ? await save('topology', { topology: drawn.topology, baseRevision: network.topology.revision })
    : network.topology.revision;
  const { id } = await client.call<Compilation>('POST', `${path}/compilations`, {
    policyRevision,
    topologyRevision,
    objective: flags.objective ?? network.compilation?.objective,
    timeLimitSeconds: flags.timeLimit,
  });

  const compilation = await awaitReport(client, network.id, id);
  const { report } = compilation;
  const ofPolicy = inFile(policyPath, report.diagnostics);
  if (flags.json) {
    printJson({ networkId: network.id, compilation, diagnostics: [...ofFiles, ...ofPolicy] });
  } else {
    printFileDiagnostics(ofPolicy);
    printText(describe(compilation));
  }
  process.exitCode = hasPlan(report) && report.unenforced.length === 0 ? EXIT.yes : EXIT.refused;
}

export function register(program: Command): void {
  const objective = new Option('--objective <o>', 'by default, the one that was last asked for');
  const command = withNetwork(
    remoteCommand(program, 'push', 'save a policy on a server, and compile it'),
  )
    .argument('<policy>', 'a policy file')
    .option('--base-revision <n>', 'refuse unless this is the newest policy', parseRevision)
    .option('--topology <file>', 'save this topology too')
    .addOption(objective.choices(OBJECTIVES))
    .option('--time-limit <s>', 'seconds to find a plan', parseSeconds);
  withTopologyOptions(command).action(push);
}

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Page } from '@/lib/api/paging';
import type { Compilation, Network, NetworkSummary } from '@/lib/api/types';
import { listOf } from '@/lib/common/words';
import type { TargetKind } from '@/lib/deploy/target';
import type { CompileReport } from '@/lib/pipeline/report';
import { nonEmpty } from '../support/data-dir';
import { UsageError } from '../support/exit';
import { type Client, Refused } from './client';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function parseId(text: string): string {
  if (UUID.test(text)) return text;
  throw new InvalidArgumentError('Give an id as an earlier command printed it.');
}

export function withNetwork(command: Command): Command {
  return command.argument('<network>', 'its id, or its name if no other has that', nonEmpty);
}

export async function findNetwork(client: Client, idOrName: string): Promise<Network> {
  const byId = (id: string) => client.call<Network>('GET', `networks/${id}`);
  if (UUID.test(idOrName)) {
    const found = await byId(idOrName).catch((error) => {
      if (!(error instanceof Refused && error.status === 404)) throw error;
    });
    if (found) return found;
  }
  const path = `networks?name=${encodeURIComponent(idOrName)}`;
  const { networks } = await client.call<Page<'networks', NetworkSummary>>('GET', path);
  const ids = networks.map(({ id }) => id);
  if (ids.length === 1) return byId(ids[0]);
  const name = JSON.stringify(idOrName);
  if (ids.length === 0) {
    const wayOut =
      'make it first: in the dashboard, by `merlin import`, or with POST /api/v1/networks';
    throw new UsageError(`no network has the id or the name ${name}\n${wayOut}`);
  }
  throw new UsageError(`several networks are named ${name}\ngive an id: ${listOf(ids, 10, 'or')}`);
}

export type Compiled = Compilation & { report: CompileReport };

/** Waits for its report, which may be a refusal. */
export async function awaitReport(
  client: Client,
  networkId: string,
  id: string,
): Promise<Compiled> {
  const compilation = await client.poll<Compilation>(
    `networks/${networkId}/compilations/${id}`,
    ({ state }) => state !== 'queued' && state !== 'running',
    `compilation ${id} goes on`,
  );
  if (compilation.report) return compilation as Compiled;
  if (compilation.state === 'failed')
    throw new Error(`the compilation failed: ${compilation.error}`);
  throw new Error('the compilation was cancelled, by someone or by a newer one');
}

export interface PlanFlags {
  compilation?: string;
  target?: TargetKind;
}

export function withPlanOptions(command: Command): Command {
  const target = new Option('--target <t>', 'by default, where the network runs');
  return command
    .option('--compilation <id>', 'as push printed it; by default, the newest', parseId)
    .addOption(target.choices(['simulator', 'lab', 'live']));
}

function newestCompilation({ compilation, policy, topology }: Network): string {
  const isCurrent =
    compilation?.policyRevision === policy.revision &&
    compilation.topologyRevision === topology.revision;
  if (isCurrent) return compilation.id;
  throw new Error(
    `policy ${policy.revision} has not been compiled for topology ${topology.revision}\n` +
      'run merlin push, or give --compilation',
  );
}

/** What to deploy, and where. */
export async function choosePlan(
  client: Client,
  network: Network,
  flags: PlanFlags,
): Promise<{ compilation: Compiled; target: TargetKind }> {
  const target = flags.target ?? network.live?.target;
  if (!target) throw new UsageError('this network is not running, so give a --target');
  const id = flags.compilation ?? newestCompilation(network);
  return { compilation: await awaitReport(client, network.id, id), target };
}

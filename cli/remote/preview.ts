import type { Command } from 'commander';
import { PLACES } from '@/lib/api/deployments';
import type { PreviewAnswer } from '@/lib/api/planning';
import { formatCount, listOf } from '@/lib/common/words';
import { CHANGE_KINDS, CHANGE_WORDS, type ChangeCounts } from '@/lib/pipeline/preview/report';
import { formatTable, printJson, printText } from '../support/output';
import { connect, remoteCommand, type RemoteFlags } from './connection';
import { choosePlan, findNetwork, type PlanFlags, withNetwork, withPlanOptions } from './network';

function describeCounts(counts: ChangeCounts): string {
  return CHANGE_KINDS.filter((kind) => counts[kind])
    .map((kind) => `${formatCount(counts[kind]!)} ${CHANGE_WORDS[kind]}`)
    .join(', ');
}

function summaryOf({
  counts,
  devices,
  interrupted,
  overLimit,
  rebuilds,
}: PreviewAnswer): string[][] {
  const nodes = devices.map(({ node }) => node);
  return [
    ['classes', describeCounts(counts) || 'none change'],
    ['devices', listOf(nodes, 10) || 'none change'],
    ...(rebuilds ? [['rebuilt', 'the topology has changed, so the devices start empty']] : []),
    ...(interrupted.length > 0 ? [['interrupted', listOf(interrupted, 10)]] : []),
    ...overLimit.map(({ node, kind, needs, limit }) => [
      'over its limit',
      `${node} would hold ${needs} ${kind}, of at most ${limit}`,
    ]),
  ];
}

async function preview(name: string, flags: RemoteFlags & PlanFlags): Promise<void> {
  const client = await connect(flags);
  const network = await findNetwork(client, name);
  const { compilation, target } = await choosePlan(client, network, flags);
  const path = `networks/${network.id}/compilations/${compilation.id}/preview?target=${target}`;
  const answer = await client.call<PreviewAnswer>('GET', path);
  if (flags.json) {
    const subject = { networkId: network.id, compilationId: compilation.id, target };
    return printJson({ ...subject, preview: answer, diagnostics: [] });
  }
  const summary = formatTable([
    ['deploys', `policy ${compilation.policyRevision} on ${PLACES[target]}`],
    ['compilation', compilation.id],
    ['base deployment', answer.baseDeploymentId ?? 'none'],
    ...summaryOf(answer),
  ]);
  const statements = formatTable(
    answer.statements.map(({ name, status, counts }) => [name, status, describeCounts(counts)]),
  );
  const rest = answer.omittedStatements > 0 ? `\nand ${answer.omittedStatements} more` : '';
  printText([summary, statements + rest].filter(Boolean).join('\n\n'));
}

export function register(program: Command): void {
  const command = remoteCommand(program, 'preview', 'show what deploying on a server would change');
  withPlanOptions(withNetwork(command)).action(preview);
}

import { randomUUID } from 'node:crypto';
import type { Command } from 'commander';
import { type Deployment, PLACES } from '@/lib/api/deployments';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { EXIT } from '../support/exit';
import { formatTable, printDiagnostics, printJson, printText } from '../support/output';
import { connect, remoteCommand, type RemoteFlags } from './connection';
import { choosePlan, findNetwork, parseId, type PlanFlags } from './network';
import { withNetwork, withPlanOptions } from './network';

/** As `preview` prints it, and as `jq -r` prints its JSON. */
const NO_DEPLOYMENT = ['none', 'null'];

interface Flags extends RemoteFlags, PlanFlags {
  baseDeployment?: string;
  wait?: boolean;
}

const parseBase = (text: string): string => (NO_DEPLOYMENT.includes(text) ? text : parseId(text));

/** One that is `superseded` did go live, before another took its place. */
function faultOf({ state, error }: Deployment): string | undefined {
  if (state === 'failed') return `the deployment failed: ${error}`;
  return state.startsWith('withdraw') ? 'someone withdrew the deployment' : undefined;
}

async function deploy(name: string, flags: Flags): Promise<void> {
  const client = await connect(flags);
  const network = await findNetwork(client, name);
  const { compilation, target } = await choosePlan(client, network, flags);
  const base = flags.baseDeployment ?? network.live?.id ?? 'none';
  const path = `networks/${network.id}/deployments`;
  let deployment = await client.call<Deployment>('POST', path, {
    // With this, the client can send the request again if its answer is lost.
    id: randomUUID(),
    compilationId: compilation.id,
    target,
    baseDeploymentId: NO_DEPLOYMENT.includes(base) ? null : base,
  });
  if (flags.wait) {
    deployment = await client.poll<Deployment>(
      `${path}/${deployment.id}`,
      ({ state }) => state !== 'pending' && state !== 'applying',
      `deployment ${deployment.id} goes on`,
    );
  }

  const message = faultOf(deployment);
  const diagnostics: Diagnostic[] = message ? [{ severity: 'error', message }] : [];
  process.exitCode = message ? EXIT.refused : EXIT.yes;
  if (flags.json) return printJson({ networkId: network.id, deployment, diagnostics });
  printDiagnostics('merlin', diagnostics);
  printText(
    formatTable([
      ['deploys', `policy ${deployment.policyRevision} on ${PLACES[target]}`],
      ['deployment', deployment.id],
      ['state', deployment.state],
    ]),
  );
}

export function register(program: Command): void {
  withPlanOptions(withNetwork(remoteCommand(program, 'deploy', 'deploy a compilation on a server')))
    .option('--base-deployment <id>', 'as preview printed it; refuse to replace another', parseBase)
    .option('--wait', 'until it is live, or has failed')
    .action(deploy);
}

import { log } from '@/lib/api/log';
import type { Deployment, Sample } from '@/lib/api/types';
import { RunningNetwork } from '@/lib/deploy/running-network';
import { getPackedOutput } from '@/lib/store/compilations';
import * as deployments from '@/lib/store/deployments';
import { getTopology } from '@/lib/store/revisions';
import { saveSample } from '@/lib/store/samples';
import { listTraffic, markTraffic } from '@/lib/store/traffic';
import type { Events } from '../events';
import { checkedConfigs } from './gate';
import type { Targets } from './targets';

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/**
 * Brings one network to the state that the database asks for. Each step starts from the database
 * alone, so a crash anywhere is mended by the next owner's first step.
 */
export class NetworkDriver {
  private running: { deployment: Deployment; network: RunningNetwork } | undefined;

  constructor(
    private readonly networkId: string,
    private readonly targets: Targets,
    private readonly events: Events,
  ) {}

  /** False when nothing is wanted and nothing runs. */
  async reconcile(): Promise<boolean> {
    for (;;) {
      const active = await deployments.activeDeployments(this.networkId);
      const find = (...states: Deployment['state'][]) =>
        active.find(({ state }) => states.includes(state));
      const [leaving, next, live] = [
        find('withdrawing'),
        find('applying', 'pending'),
        find('live'),
      ];

      if (leaving) {
        await this.close();
        await deployments.markWithdrawn(this.networkId, leaving.id);
      } else if (this.running?.network.broken) {
        await this.close();
      } else if (next) {
        if (await deployments.markApplying(this.networkId, next.id)) await this.deploy(next);
      } else if (!live) {
        await this.close();
        return false;
      } else if (live.id !== this.running?.deployment.id) {
        await this.deploy(live);
      } else {
        await this.reconcileTraffic(this.running.network);
        return true;
      }
    }
  }

  async sample(): Promise<void> {
    if (!this.running) return;
    const { networkId } = this;
    const { deployment, network } = this.running;
    const rates = await network.measure((err) => log.warn({ err, networkId }, 'no counters'));
    const simulated = deployment.target === 'simulator';
    const sample: Sample = { ...rates, deploymentId: deployment.id, simulated };
    await saveSample(networkId, sample);
    this.events.to(networkId).emit('sample', { networkId, sample });
  }

  /** The database keeps its wanted state, so the next owner brings the network back. */
  async close(): Promise<void> {
    await this.running?.network.close().catch((err) => {
      log.error({ err, networkId: this.networkId }, 'could not close a target');
    });
    this.running = undefined;
  }

  private async deploy(deployment: Deployment): Promise<void> {
    // Outside the try: a fault of the database is tried again, and does not fail the deployment.
    const output = await getPackedOutput(deployment.compilationId);
    const { topology } = await getTopology(this.networkId, deployment.topologyRevision);
    try {
      const configs = await checkedConfigs({ topology, ...output });
      if (this.running && sameTarget(this.running.deployment, deployment)) {
        await this.running.network.update(configs);
        this.running.deployment = deployment;
      } else {
        const target = await this.targets.create(deployment.target, topology);
        const network = await RunningNetwork.start(target, topology, configs);
        await this.close();
        this.running = { deployment, network };
      }
    } catch (error) {
      log.error({ err: error, deploymentId: deployment.id }, 'a deployment failed');
      await deployments.markFailed(this.networkId, deployment.id, messageOf(error));
      return;
    }
    await deployments.markLive(this.networkId, deployment.id);
  }

  private async reconcileTraffic(network: RunningNetwork): Promise<void> {
    const wanted = (await listTraffic(this.networkId)).filter(({ state }) => state !== 'failed');
    await network.stopTrafficExcept(wanted.map(({ id }) => id));
    for (const { id, src, dst, protocol, port, rateBps, payload, state } of wanted) {
      if (!network.carries(id)) {
        const starting = network.startTraffic({ id, src, dst, protocol, port, rateBps, payload });
        await markTraffic(this.networkId, id, await starting.then(() => undefined, messageOf));
      } else if (state === 'starting') {
        await markTraffic(this.networkId, id);
      }
    }
  }
}

function sameTarget(a: Deployment, b: Deployment): boolean {
  return a.target === b.target && a.topologyRevision === b.topologyRevision;
}

import { type Deployment, type DeviceProgress, PLACES, type Replan } from '@/lib/api/deployments';
import { formatCount, listOf } from '@/lib/common/words';
import type { NodeFault, RolloutStep } from '@/lib/deploy/rollout';
import { clearAlerts } from './alerts';
import { DEPLOYER } from './audit';
import { database, type Transaction } from './database';
import { ACTIVE, activeDeployments, move, type State, SUMMARY, toDeployment } from './deployments';
import { pack, type Packed, storableMessage } from './documents';
import type { Prisma } from './generated/client';
import { behindColumn, type Ownership } from './ownership';
import { pruneHistory } from './pruning/history';
import type { Tuning } from './versions';

const UNENDED: State[] = ['pending', 'applying'];

const NOTHING_RUNS = { cutLinks: [], downLinks: [], drift: null, driftRequest: null };

/** A compilation that the deployer has run, and not yet stored. */
export interface PackedReplan {
  summary: Omit<Replan, 'compilationId'>;
  keptFrom: string;
  report: Packed;
  output: { plan: Packed; configs: Packed };
}

export interface Outcome {
  devices?: DeviceProgress[];
  behind: NodeFault[];
}

interface Start extends Outcome {
  step: RolloutStep;
  configs: Packed;
  ledger?: Packed;
  tuning?: Tuning;
  replan?: PackedReplan;
}

/** The life of deployments, as a network's owner records it. A withdrawal may come at any moment. */
export class Rollouts {
  private readonly networkId: string;

  constructor(private readonly owner: Ownership) {
    this.networkId = owner.networkId;
  }

  start(id: string): Promise<boolean> {
    return this.owner.change((tx) => move(tx, { id }, ['pending'], { state: 'applying' }));
  }

  /** Starts a deployment of what is live. It gives way to anything that a user has asked for. */
  startAgain(
    live: Deployment,
    reason: 'failure' | 'recovery',
    text: string,
  ): Promise<Deployment | undefined> {
    const { networkId } = this;
    return this.owner.change(async (tx) => {
      const active = await activeDeployments(networkId, tx);
      if (active.length !== 1 || active[0].state !== 'live') return undefined;
      const { compilationId, target } = live;
      const row = await tx.deployment.create({
        data: { networkId, compilationId, target, reason, actor: DEPLOYER, state: 'applying' },
        ...SUMMARY,
      });
      await this.owner.audit(tx, { action: `deployment.${reason}`, text, deploymentId: row.id });
      return toDeployment(row);
    });
  }

  /** Stores all that the next owner would need. No device is touched unless it gives the deployment. */
  begin(
    deployment: Deployment,
    { step, configs, ledger, tuning, replan, devices, behind }: Start,
  ): Promise<Deployment | undefined> {
    const { id, target } = deployment;
    const { networkId } = this;
    return this.owner.change(async (tx) => {
      const data = { step, devices: pack(devices), replanId: null, replan: null };
      if (!(await move(tx, { id }, UNENDED, { ...data, state: 'applying' }))) return undefined;
      const stored = replan ? await this.storeReplan(tx, deployment, replan) : null;
      const begun: Deployment = { ...deployment, state: 'applying', replan: stored };
      await tx.$executeRaw`
        INSERT INTO "DeploymentVersion" ("deploymentId", configs, ledger, tuning, composition)
        VALUES (${id}::uuid, ${configs}, ${ledger}, ${tuning?.rates}, ${tuning?.composition})
        ON CONFLICT ("deploymentId")
        DO UPDATE SET configs = excluded.configs, ledger = excluded.ledger,
          tuning = excluded.tuning, composition = excluded.composition`;
      if (target !== 'live') return begun;
      // From here on, what is recorded of devices is about the live ones alone.
      const others = { networkId, target: { not: target } };
      if (await move(tx, others, ['live'], { state: 'superseded' })) await this.stopAll(tx);
      await this.owner.setStatus(tx, { behind: behindColumn(behind) });
      return begun;
    });
  }

  async saveStep(
    id: string,
    step: RolloutStep,
    devices: DeviceProgress[],
    error?: string,
  ): Promise<void> {
    const data = { step, devices: pack(devices), error: error && storableMessage(error) };
    await this.owner.change((tx) => move(tx, { id }, ['applying'], data));
  }

  async saveProgress(id: string, devices: DeviceProgress[]): Promise<void> {
    const where = { id, network: { devices: { epoch: this.owner.epoch } } };
    await move(database(), where, ['applying'], { devices: pack(devices) });
  }

  /** At most one deployment of a network is live. A new lab or simulator has all its links. */
  markLive(deployment: Deployment, outcome: Outcome, isNewTarget: boolean): Promise<void> {
    const { id, target } = deployment;
    return this.owner.change(async (tx) => {
      const links = isNewTarget && { cutLinks: [], downLinks: [] };
      const isLive = await move(tx, { id }, ['applying'], ended('live', outcome));
      const status = { behind: behindColumn(outcome.behind), ...links };
      await this.owner.setStatus(tx, { ...status, ...(isLive && { drift: null }) });
      if (!isLive) return;
      const others = { networkId: this.networkId, id: { not: id } };
      await move(tx, others, ['live'], { state: 'superseded' });
      await this.dropUnusedVersions(tx);
      const changed = formatCount(outcome.devices?.length ?? 0);
      const text = `Live on ${PLACES[target]}. Devices changed: ${changed}.${leftBehind(outcome)}`;
      await this.owner.audit(tx, { action: 'deployment.live', text, deploymentId: id });
    });
  }

  markFailed(id: string, message: string, outcome: Outcome): Promise<void> {
    const { networkId } = this;
    return this.owner.change(async (tx) => {
      await this.owner.setStatus(tx, { behind: behindColumn(outcome.behind) });
      const data = { ...ended('failed', outcome), error: storableMessage(message) };
      if (!(await move(tx, { id }, [...UNENDED, 'live'], data))) return;
      await this.dropUnusedVersions(tx);
      if ((await activeDeployments(networkId, tx)).length === 0) await this.stopAll(tx);
      const text = `Failed: ${message.split('\n')[0]}.${leftBehind(outcome)}`;
      await this.owner.audit(tx, { action: 'deployment.failed', text, deploymentId: id });
    });
  }

  markWithdrawn(ids: string[], outcome: Outcome): Promise<void> {
    return this.owner.change(async (tx) => {
      await move(tx, { id: { in: ids } }, ['withdrawing'], { state: 'withdrawn', step: null });
      await this.owner.setStatus(tx, { ...NOTHING_RUNS, behind: behindColumn(outcome.behind) });
      await this.dropUnusedVersions(tx);
      await clearAlerts(this.networkId, undefined, tx);
      const text = `Withdrew everything.${leftBehind(outcome)}`;
      await this.owner.audit(tx, { action: 'withdrawal.done', text });
    });
  }

  note(action: string, text: string, deploymentId: string): Promise<void> {
    return this.owner.change((tx) => this.owner.audit(tx, { action, text, deploymentId }));
  }

  /** So that a link which flaps for a year does not fill the database. */
  async prune(): Promise<void> {
    await pruneHistory(this.networkId);
  }

  private async storeReplan(tx: Transaction, deployment: Deployment, replan: PackedReplan) {
    const asked = await tx.compilation.findUniqueOrThrow({
      where: { id: deployment.compilationId },
      select: { objective: true, timeLimitSeconds: true, gap: true },
    });
    const { topologyRevision, policyRevision } = deployment;
    const { summary, keptFrom, report, output } = replan;
    const { id } = await tx.compilation.create({
      data: {
        ...asked,
        networkId: this.networkId,
        topologyRevision,
        policyRevision,
        keptFrom,
        report,
        state: 'done',
      },
      select: { id: true },
    });
    await tx.compilationOutput.createMany({ data: { compilationId: id, ...output } });
    const stored: Replan = { compilationId: id, ...summary };
    await move(tx, { id: deployment.id }, ['applying'], { replanId: id, replan: pack(stored) });
    return stored;
  }

  private async stopAll(tx: Transaction): Promise<void> {
    await tx.traffic.deleteMany({ where: { networkId: this.networkId } });
    await this.owner.setStatus(tx, NOTHING_RUNS);
    await clearAlerts(this.networkId, undefined, tx);
    await this.dropUnusedVersions(tx);
  }

  private async dropUnusedVersions(tx: Transaction): Promise<void> {
    const deployment = { networkId: this.networkId, state: { notIn: ACTIVE } };
    await tx.deploymentVersion.deleteMany({ where: { deployment } });
  }
}

function ended(state: 'live' | 'failed', { devices }: Outcome) {
  return {
    state,
    step: null,
    endedAt: new Date(),
    devices: devices && pack(devices),
  } satisfies Prisma.DeploymentUpdateManyMutationInput;
}

function leftBehind({ behind }: Outcome): string {
  return behind.length > 0 ? ` Left behind: ${listOf(behind.map(({ node }) => node))}.` : '';
}

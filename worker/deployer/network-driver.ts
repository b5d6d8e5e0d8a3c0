import type { Deployment } from '@/lib/api/deployments';
import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { messageOf } from '@/lib/common/message';
import { nameLinks, without } from '@/lib/deploy/failures';
import type { NodeFault } from '@/lib/deploy/rollout';
import type { TargetKind } from '@/lib/deploy/target';
import { getPackedOutput } from '@/lib/store/compilations';
import { getDeployment } from '@/lib/store/deployments';
import { OwnershipLost, type Wanted } from '@/lib/store/ownership';
import { getTopology } from '@/lib/store/revisions';
import { findPackedVersion } from '@/lib/store/versions';
import type { Topology } from '@/lib/topology/model';
import type { Update } from '@/lib/update/stages';
import { nodeStates, NOTHING } from '@/lib/update/version';
import type { Context } from './context';
import { CUT_SHORT } from './negotiation/rate-change';
import { openVersion } from './open-version';
import { keptOf, prepare, type Prepared } from './prepare';
import { Replanner } from './replanner';
import { firstStepOf, type Recorded, undoneBy, UpdateRun } from './run-update';
import { type Live, Site } from './site';
import { reconcileTraffic } from './traffic';
import { emptyNodes } from './withdraw';

const SLOW_START_MS = 100;

/**
 * Brings one network to the state that the database asks for. Each step starts from the database
 * alone, so a crash anywhere is mended by the next owner's first step.
 */
export class NetworkDriver {
  private site: Site | undefined;
  private readonly networkId: string;
  private readonly replanner: Replanner;

  constructor(private readonly context: Context) {
    this.networkId = context.owner.networkId;
    this.replanner = new Replanner(this.networkId, context.threads, context.signal);
  }

  /** False when nothing is wanted and nothing runs. */
  async reconcile(): Promise<boolean> {
    try {
      while (!this.context.signal.aborted) {
        const outcome = await this.step(await this.context.owner.read());
        if (outcome === 'steady') return true;
        if (outcome === 'over') return false;
      }
    } catch (error) {
      if (error instanceof OwnershipLost) return this.close().then(() => false);
      if (!this.context.signal.aborted) throw error;
    }
    return true;
  }

  /** It is called during updates too. */
  async sample(): Promise<void> {
    const { site, networkId } = this;
    if (!site?.live) return;
    const { events, wake } = this.context;
    const { deployment } = site.live;
    const promised = site.negotiators.promisesOf(deployment.id);
    const limits = site.negotiators.limitsOf(deployment.id);
    const running = { deployment, version: site.version, promised, limits };
    const onError = (err: unknown) => log.warn({ err, networkId }, 'no counters');
    const counters = await site.network.readCounters(onError);
    // A withdrawal clears the alerts, so none may be raised after it.
    if (site !== this.site || !site.live) return;
    await site.telemetry
      .record(running, counters, events)
      .then((observed) => site.negotiators.observe(observed, events, wake))
      .catch((error) => {
        // The network has just been deleted.
        if (!(error instanceof ApiFailure && error.code === 'not_found')) throw error;
      });
  }

  /** Something in the database has changed. */
  notify(): void {
    this.site?.links.wake();
  }

  /** The database keeps its wanted state, so the next owner brings the network back. */
  async close(): Promise<void> {
    const { site } = this;
    this.site = undefined;
    await site?.close();
  }

  private async step(wanted: Wanted): Promise<'steady' | 'over' | void> {
    const { active, behind } = wanted;
    const leaving = active.filter(({ state }) => state === 'withdrawing');
    const next = active.find(({ state }) => state === 'applying' || state === 'pending');
    const live = active.find(({ state }) => state === 'live');
    const { site } = this;

    if (leaving.length > 0) return this.withdraw(leaving, behind);
    const isNeeded = site?.live?.deployment.id === live?.id && (live || behind.length > 0);
    if (site && (site.network.broken || !isNeeded)) return this.close();
    if (!site && live) return this.restore(live, behind);
    if (!site && behind.length > 0) {
      this.site = await this.open('live', NOTHING.topology, behind);
      return;
    }
    if (site?.live) await site.links.start(wanted.downLinks);
    if (next) return next.step ? this.resume(next) : this.deploy(next);
    if (!site) return 'over';
    if (live && (await this.followLinks(site, live))) return;

    site.behind.catchUp();
    if (!site.live) return 'steady';
    if (await site.negotiators.prepare(site.live)) {
      await this.changing(site, () => site.negotiators.step());
    }
    site.drift.startIfDue(wanted);
    await reconcileTraffic(this.networkId, site.network);
    // The simulator's links fail only on request, so nobody is kept waiting by a cold thread.
    if (site.target.kind !== 'simulator') {
      this.replanner.warmUp(site.live.deployment, keptOf(site.live));
    }
    return 'steady';
  }

  private async open(kind: TargetKind, topology: Topology, behind: NodeFault[]): Promise<Site> {
    const { owner, targets, wake } = this.context;
    const site = new Site(owner, await targets.create(kind, topology, owner), topology, wake);
    if (kind === 'live') site.behind.add(behind);
    return site;
  }

  /** Live devices have kept what they held. A lab or a simulator has gone, and is made again. */
  private async restore(deployment: Deployment, behind: NodeFault[]): Promise<void> {
    const { owner, rollouts } = this.context;
    const version = await findPackedVersion(this.networkId, deployment);
    if (!version) return;
    if (deployment.target === 'live') {
      this.site = await this.open('live', version.topology, behind);
      this.site.live = { deployment, version };
      await this.site.behind.record(version.unsettled ?? [], CUT_SHORT);
      return this.site.drift.hurry();
    }
    try {
      const site = (this.site = await this.open(deployment.target, version.topology, []));
      const states = [...nodeStates(openVersion(version).configs)];
      await Promise.all(states.map(([node, state]) => site.target.setNode(node, state)));
      site.live = { deployment, version };
    } catch (error) {
      await this.close();
      return this.fail(deployment, error);
    }
    const text = `Made the ${deployment.target} again.`;
    await owner.saveBehind(() => []);
    await rollouts.note('target.rebuilt', text, deployment.id);
  }

  private async deploy(deployment: Deployment): Promise<void> {
    const { rollouts } = this.context;
    const { id, target, compilationId, topologyRevision } = deployment;
    // Most are begun sooner than anyone could read that they are being prepared.
    const onSlow = () => rollouts.start(id).catch((err) => log.warn({ err }, 'could not start'));
    const slow = setTimeout(onSlow, SLOW_START_MS);
    const running = this.site?.live;
    // Outside the try: a fault of the database is tried again, and does not fail the deployment.
    const [output, { topology }] = await Promise.all([
      getPackedOutput(compilationId),
      running?.deployment.topologyRevision === topologyRevision
        ? running.version
        : getTopology(this.networkId, topologyRevision),
    ]);
    const compiled = { deployment, version: { topology, ...output } };
    await this.site?.behind.settle(deployment.reason === 'failure');
    this.site?.beginUpdate();

    let site: Site | undefined;
    let prepared: Prepared;
    try {
      site = await this.siteFor(target, topology);
      const before = site === this.site || this.sharesDevices(site) ? this.site : undefined;
      prepared = await prepare(this.context, this.replanner, compiled, site, before);
    } catch (error) {
      if (site !== this.site) await site?.close();
      return this.fail(deployment, error);
    } finally {
      clearTimeout(slow);
    }
    const { version, replan, update, devices } = prepared;
    await this.changing(site, async () => {
      const step = firstStepOf(update);
      const { configs, ledger, tuning } = version;
      const start = { step, configs, ledger, tuning, replan, devices, behind: site.behind.list() };
      const begun = await rollouts.begin(deployment, start);
      if (!begun) return;
      if (target === 'live' && !this.sharesDevices(site)) await this.close();
      const recorded = { id, step, devices, error: null };
      await this.roll(site, { deployment: begun, version }, update, recorded);
    });
  }

  /** Takes up a rollout that an earlier owner, or a fault of the database, cut short. */
  private async resume(deployment: Deployment): Promise<void> {
    const { rollouts, gate } = this.context;
    const { id, step, error } = deployment;
    await rollouts.note('deployment.resumed', `Took it up at the step ${step}.`, id);
    // What a lab or a simulator had been given went with it.
    if (deployment.target !== 'live') {
      return error === null ? this.deploy(deployment) : this.fail(deployment, undoneBy(error));
    }
    const version = await findPackedVersion(this.networkId, deployment);
    if (!version) return;
    const { devices } = await getDeployment(this.networkId, id);
    const update = await gate.restage({ running: this.site?.live?.version, next: version });
    const site = await this.siteFor('live', version.topology);
    this.site?.beginUpdate();
    await this.changing(site, async () => {
      await site.links.read();
      await this.roll(site, { deployment, version }, update, { id, step: step!, devices, error });
    });
  }

  private async siteFor(kind: TargetKind, topology: Topology): Promise<Site> {
    const { site } = this;
    if (site?.live && site.fits(kind, topology)) return site;
    return this.open(kind, topology, site?.target.kind === 'live' ? site.behind.list() : []);
  }

  private sharesDevices(other: Site): boolean {
    return other.target.kind === 'live' && this.site?.target.kind === 'live';
  }

  /** Work that breaks off leaves the devices in doubt, so all is then read from the database again. */
  private async changing(site: Site, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (site === this.site || this.sharesDevices(site)) await this.close();
      throw error;
    } finally {
      if (site !== this.site) await site.close();
    }
  }

  private async roll(site: Site, next: Live, update: Update, recorded: Recorded): Promise<void> {
    const { rollouts } = this.context;
    const before = this.site;
    const isShared = this.sharesDevices(site);
    const isInForce = await new UpdateRun(this.context, site, update, recorded).run();
    const { id, devices, error } = recorded;
    if (!isInForce) {
      if (isShared) before?.behind.add(site.behind.list());
      const behind = (site.target.kind === 'live' ? site : before)?.behind.list() ?? [];
      await rollouts.markFailed(id, undoneBy(error!), { devices, behind });
      return this.context.onEnd?.(next.deployment, 'failed');
    }
    site.live = next;
    const outcome = { devices, behind: site.behind.list() };
    await rollouts.markLive(next.deployment, outcome, site !== before);
    this.site = site;
    this.context.onEnd?.(next.deployment, 'live');
    if (site !== before) await before?.close();
  }

  private async fail(deployment: Deployment, error: unknown): Promise<void> {
    const { id } = deployment;
    this.context.signal.throwIfAborted();
    log.error({ err: error, deploymentId: id }, 'a deployment failed');
    const behind = this.site?.behind.list() ?? [];
    await this.context.rollouts.markFailed(id, messageOf(error), { behind });
    this.context.onEnd?.(deployment, 'failed');
  }

  /** Deploys what is live again if the links call for it, and tells whether they did. */
  private async followLinks({ links, topology }: Site, live: Deployment): Promise<boolean> {
    const { rollouts } = this.context;
    const planned = live.replan?.downLinks ?? [];
    const reason = links.clock.due(planned, performance.now());
    if (!reason) return false;
    const text =
      reason === 'failure'
        ? `Planning around ${nameLinks(topology, without(links.down, planned))}.`
        : `Planning with ${nameLinks(topology, without(planned, links.down))} again.`;
    const deployment = await rollouts.startAgain(live, reason, text);
    if (!deployment) return true;
    await this.deploy(deployment);
    links.clock.tried(this.site?.live?.deployment.id === deployment.id, performance.now());
    await rollouts.prune();
    return true;
  }

  private async withdraw(leaving: Deployment[], recorded: NodeFault[]): Promise<void> {
    const onLive = leaving.filter(({ target }) => target === 'live');
    const found = await Promise.all(onLive.map((one) => findPackedVersion(this.networkId, one)));
    const versions = found.flatMap((version) => version ?? []);
    let behind = onLive.length === leaving.length ? recorded : [];
    if (versions.length > 0) {
      // The target that is in use keeps these calls behind any that are still on their way.
      if (this.site?.target.kind !== 'live') await this.close();
      const site = (this.site ??= await this.open('live', NOTHING.topology, []));
      site.beginUpdate();
      site.live = undefined;
      behind = await emptyNodes(site.target, versions, behind);
    }
    await this.close();
    const ids = leaving.map(({ id }) => id);
    await this.context.rollouts.markWithdrawn(ids, { behind });
  }
}

import type { Deployment } from '@/lib/api/deployments';
import type { Alert, Sample, StatementLimits } from '@/lib/api/telemetry';
import type { Plan } from '@/lib/compiler/plan';
import { Alarms } from '@/lib/deploy/telemetry/alarms';
import { type Guarantee, guaranteesOf } from '@/lib/deploy/telemetry/class-places';
import { functionTotals, type Counters } from '@/lib/deploy/telemetry/counters';
import { judgeGuarantees, type Verdict } from '@/lib/deploy/telemetry/guarantees';
import { Layout } from '@/lib/deploy/telemetry/layout';
import { bounded } from '@/lib/deploy/telemetry/lists';
import { measureBetween, type Measurement } from '@/lib/deploy/telemetry/rates';
import { clearAlerts, listAlerts, raiseAlerts } from '@/lib/store/alerts';
import { getPackedOutput } from '@/lib/store/compilations';
import { getDeployment } from '@/lib/store/deployments';
import { unpack } from '@/lib/store/documents';
import { saveSample } from '@/lib/store/samples';
import type { StatementRates } from '@/lib/update/retune';
import type { Version } from '@/lib/update/version';
import type { Events } from '../events';

interface Running {
  deployment: Deployment;
  /** As it runs. It is the same object until a rate changes. */
  version: Version;
  /** The rates that tenants have had accepted since the compilation. */
  promised?: StatementRates[];
  limits?: StatementLimits[];
}

export interface Observed {
  sample: Sample;
  layout: Layout;
  measurement: Measurement;
}

/** They are those that were asked for, whatever a replan had to give up. */
async function guaranteesIn({ deployment, version, promised }: Running): Promise<Guarantee[]> {
  const statements =
    promised ?? unpack<Plan>((await getPackedOutput(deployment.compilationId)).plan).statements;
  return guaranteesOf({ statements }, version.topology);
}

/** Makes samples and alerts of one target's counters, stores them and tells the browsers. */
export class Telemetry {
  private last: Counters | undefined;
  private current: (Running & { guarantees: Guarantee[]; layout: Layout }) | undefined;
  private alerts: { alarms: Alarms; open: Map<string, number> } | undefined;

  constructor(private readonly networkId: string) {}

  /** Call it once at a time. */
  async record(running: Running, counters: Counters, events: Events): Promise<Observed> {
    const { networkId, last } = this;
    const { deployment } = running;
    this.last = counters;
    const layout = await this.layoutOf(running);
    const measurement = measureBetween(last, counters, layout);
    const rates = bounded(measurement.rates);
    const listed = new Set(rates.statements.map(({ name }) => name));
    const sample: Sample = {
      at: Math.round(counters.at),
      seconds: measurement.seconds,
      deploymentId: deployment.id,
      topologyRevision: deployment.topologyRevision,
      simulated: deployment.target === 'simulator',
      ...rates,
      functions: functionTotals(counters),
      limits: running.limits?.filter(({ name }) => listed.has(name)),
    };
    await saveSample(networkId, sample);
    events.to(networkId).emit('sample', { networkId, sample });
    const verdicts = judgeGuarantees(layout, measurement);
    const changed = await this.updateAlerts(verdicts, sample.simulated);
    const observed = { sample, layout, measurement };
    if (changed.length === 0) return observed;
    // A withdrawal that came meanwhile has cleared only the alerts that it saw.
    const { state } = await getDeployment(networkId, deployment.id);
    if (state === 'withdrawing' || state === 'withdrawn')
      changed.push(...(await clearAlerts(networkId)));
    for (const alert of changed) events.to(networkId).emit('alert', { networkId, alert });
    return observed;
  }

  private async layoutOf(running: Running): Promise<Layout> {
    const { current } = this;
    const { deployment, version, promised } = running;
    const isAlike = current?.deployment.id === deployment.id && current.promised === promised;
    if (isAlike && current.version === version) return current.layout;
    const guarantees = isAlike ? current.guarantees : await guaranteesIn(running);
    this.current = { ...running, guarantees, layout: new Layout(version, guarantees) };
    return this.current.layout;
  }

  private async loadAlerts(): Promise<NonNullable<Telemetry['alerts']>> {
    const stored = (await listAlerts(this.networkId)).filter(({ clearedAt }) => !clearedAt);
    const open = new Map(stored.map(({ statement, id }) => [statement, id]));
    return { open, alarms: new Alarms(open.keys()) };
  }

  /** Gives those that were raised or cleared. */
  private async updateAlerts(verdicts: Verdict[], simulated: boolean): Promise<Alert[]> {
    const { alarms, open } = this.alerts ?? (await this.loadAlerts());
    // If a write fails, the next sample starts from the database again.
    this.alerts = undefined;
    const changes = alarms.step(verdicts);
    const ids = changes.cleared.map((statement) => open.get(statement)!);
    const cleared = await clearAlerts(this.networkId, ids);
    const raised = await raiseAlerts(
      this.networkId,
      changes.raised.map(({ statement, state, promisedBps, deliveredBps }) => ({
        statement,
        cause: state,
        promisedBps,
        deliveredBps: deliveredBps!,
        simulated,
      })),
    );
    for (const statement of changes.cleared) open.delete(statement);
    for (const { statement, id } of raised) open.set(statement, id);
    this.alerts = { alarms, open };
    return [...cleared, ...raised];
  }
}

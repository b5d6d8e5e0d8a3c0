import type { Ledger } from '@/lib/check/ledger';
import { getOrCreate } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import { hasSameRates, overlay, ratesOf } from '@/lib/delegation/negotiate/rates';
import { senderKey } from '@/lib/deploy/telemetry/sender-loads';
import { getPackedOutput } from '@/lib/store/compilations';
import { unpack } from '@/lib/store/documents';
import { retune, type StatementRates } from '@/lib/update/retune';
import type { Version } from '@/lib/update/version';
import type { Live } from '../site';

const byName = (rates: StatementRates[]) => new Map(rates.map((one) => [one.name, one]));

/**
 * The rates of one deployment. They are kept for the plan that was asked for, so a sender that a
 * failure has cut off has a cap in the books, and comes back with that.
 */
export class Books {
  readonly deploymentId: string;
  /** By host number. */
  readonly hosts: string[];
  private readonly planned: Map<string, StatementRates>;
  private readonly running: Map<string, StatementRates>;
  private readonly installed: Map<string, StatementRates>;
  private readonly ledger: Ledger;
  private readonly holders = new Map<string, string[]>();

  private constructor(
    { deployment, version }: Live,
    readonly asked: Plan,
    running: Plan,
  ) {
    this.deploymentId = deployment.id;
    this.hosts = version.topology.nodes.flatMap(({ name, kind }) => (kind === 'host' ? name : []));
    this.planned = byName(ratesOf(asked));
    this.running = running === asked ? this.planned : byName(ratesOf(running));
    this.installed = new Map(this.planned);
    if (version.tuning) this.enter(unpack(version.tuning.rates));
    this.ledger = unpack(version.ledger!);
    for (const [name, entries] of this.ledger) {
      for (const { node, cap } of entries) {
        if (cap === undefined) continue;
        const src = this.hosts[this.running.get(name)!.caps[cap].src];
        getOrCreate(this.holders, senderKey(name, src), () => []).push(node);
      }
    }
  }

  static async open(live: Live): Promise<Books> {
    const { compilationId, replan } = live.deployment;
    const running = unpack<Plan>(live.version.plan);
    const asked = replan ? unpack<Plan>((await getPackedOutput(compilationId)).plan) : running;
    return new Books(live, asked, running);
  }

  installedOf(statement: string): StatementRates {
    return this.installed.get(statement)!;
  }

  /** The nodes that have a sender's meters and shapers. It has none if it is cut off. */
  holdersOf(statement: string, src: string): string[] {
    return this.holders.get(senderKey(statement, src)) ?? [];
  }

  /** Those of `wanted` that are not what is installed. */
  changesIn(wanted: StatementRates[]): StatementRates[] {
    return wanted.filter((one) => !hasSameRates(one, this.installedOf(one.name)));
  }

  /** Those of `wanted` that are not as they were compiled. */
  tuningOf(wanted: StatementRates[]): StatementRates[] {
    return wanted.filter((one) => !hasSameRates(one, this.planned.get(one.name)!));
  }

  retune(version: Version, changes: StatementRates[]): ReturnType<typeof retune> {
    const rates = changes.flatMap((one) => {
      const running = this.running.get(one.name);
      return running ? overlay(running, one) : [];
    });
    return retune(version, this.ledger, rates);
  }

  enter(changes: StatementRates[]): void {
    for (const one of changes) this.installed.set(one.name, one);
  }
}

import type { AllocationSample } from '@/lib/api/allocations';
import { delegationRoom } from '@/lib/api/delegations';
import { log } from '@/lib/api/log';
import { ownPart } from '@/lib/api/own-sample';
import type { StatementLimits } from '@/lib/api/telemetry';
import { negotiate } from '@/lib/delegation/negotiate';
import { checkStep } from '@/lib/delegation/negotiate/check-step';
import type { Agenda } from '@/lib/delegation/negotiate/types';
import type { Composition } from '@/lib/delegation/types';
import { listLineage, saveAllocations, subtreesOf } from '@/lib/store/allocations';
import { type Negotiation, NegotiationReader, reportUnfit } from '@/lib/store/compositions';
import { pack, unpack } from '@/lib/store/documents';
import type { Ownership } from '@/lib/store/ownership';
import { saveTuning, type Tuning } from '@/lib/store/versions';
import type { StatementRates } from '@/lib/update/retune';
import { stageUpdate } from '@/lib/update/stages';
import type { Events } from '../../events';
import type { Live, Site } from '../site';
import type { Observed } from '../telemetry';
import { Books } from './books';
import { treeFigures } from './figures';
import { RateChange } from './rate-change';
import { Readings } from './readings';
import { Terms } from './terms';

/** Runs the negotiators of one site's tree, and installs the rates that tenants have had accepted. */
export class Negotiators {
  private readonly reader: NegotiationReader;
  private readonly readings = new Readings();
  /** Those in force. */
  private terms: Terms | undefined;
  /** Those of the current composition, until they are in force or are found not to fit. */
  private offer: Terms | undefined;
  private offered: Composition | undefined;
  private stances: Agenda['stances'] = new Map();
  private accounts: Agenda['accounts'] = new Map();
  /** As the database has them. */
  private unsettled = new Set<string>();
  /** A sample or a deployment has come since the last step. */
  private isDue = false;
  /** A stance or the composition has. */
  private isAsked = false;
  /** Each change refills a meter's burst, so no tenant may have its rates changed over and over. */
  private mayHurry = true;
  private lastComplaint = '';

  constructor(
    private readonly owner: Ownership,
    private readonly site: Site,
  ) {
    this.reader = new NegotiationReader(owner.networkId);
  }

  /** The rates that the policy in force asks for, where the deployment's plan may have others. */
  promisesOf(deploymentId: string): StatementRates[] | undefined {
    return this.terms?.books.deploymentId === deploymentId ? this.terms.base : undefined;
  }

  limitsOf(deploymentId: string): StatementLimits[] | undefined {
    return this.terms?.books.deploymentId === deploymentId ? this.terms.limits() : undefined;
  }

  /** Takes in a sample, and tells of its allocations. `onDue` asks for a call of `step`. */
  async observe(observed: Observed, events: Events, onDue: () => void): Promise<void> {
    const { terms, stances, readings, site } = this;
    const { networkId } = this.owner;
    if (!terms) return;
    const isShown =
      terms.composition.standings.length > 0 || (stances.get(null)?.scheme ?? 'fixed') !== 'fixed';
    readings.take(observed, this.sendersUnder(terms));
    this.mayHurry = true;
    if (isShown || this.isAsked || this.offer || site.live?.version.tuning) {
      this.isDue = true;
      onDue();
    }
    if (!isShown) return;
    const senders = this.sendersUnder(terms);
    const sample: AllocationSample = {
      at: observed.sample.at,
      simulated: site.target.kind === 'simulator',
      nodes: treeFigures(terms, { senders, stances }, readings, observed.measurement.rates),
    };
    await saveAllocations(networkId, sample);
    const subtreeOf = subtreesOf(sample);
    for (const { delegationId } of sample.nodes) {
      const room = delegationId === null ? networkId : delegationRoom(delegationId);
      events
        .to(room)
        .emit('allocation', { networkId, delegationId, sample: subtreeOf(delegationId) });
      if (delegationId === null) continue;
      const own = ownPart(observed.sample, terms.localNamesOf(delegationId));
      events.to(room).emit('delegationSample', { delegationId, sample: own });
    }
  }

  /** Reads what has changed, and tells whether that or a new sample calls for a step. */
  async prepare(live: Live): Promise<boolean> {
    const negotiation = await this.reader.read(live.deployment);
    if (!negotiation?.deployed || !live.version.ledger) {
      this.terms = undefined;
      return false;
    }
    if (this.terms?.books.deploymentId !== live.deployment.id) {
      const recorded = live.version.tuning?.composition;
      const composition = recorded ? unpack<Composition>(recorded) : negotiation.deployed;
      this.terms = await this.termsOf(await Books.open(live), composition);
      this.offer = this.offered = undefined;
      this.unsettled = new Set(live.version.unsettled);
      this.isDue = true;
    }
    await this.consider(this.terms, negotiation, live);
    this.isAsked ||= negotiation.stances !== this.stances;
    this.stances = negotiation.stances;
    return this.isDue || (this.isAsked && this.mayHurry);
  }

  /** Call it between updates, after `prepare`. If it throws, what the devices hold is in doubt. */
  async step(): Promise<void> {
    const { isDue, site } = this;
    const before = site.version;
    this.isDue = this.isAsked = false;
    // While an offer waits for a node, the terms in force go on.
    if (this.offer && (await this.stepUnder(this.offer))) this.offer = undefined;
    else await this.stepUnder(this.terms!);
    if (!isDue && site.version !== before) this.mayHurry = false;
  }

  private async termsOf(books: Books, composition: Composition): Promise<Terms> {
    return new Terms(books, composition, await listLineage(this.owner.networkId));
  }

  private async consider(
    { books, composition }: Terms,
    { current, version }: Negotiation,
    { deployment }: Live,
  ): Promise<void> {
    if (!current || current === this.offered) return;
    this.offer = undefined;
    // Any other outline is compiled and deployed.
    if (current.outline === composition.outline) {
      const offer = await this.termsOf(books, current);
      const { faults } = books.retune(this.site.version, books.changesIn(offer.base));
      if (faults.length > 0)
        await reportUnfit(this.owner.networkId, deployment.compilationId, version);
      else [this.offer, this.isAsked] = [offer, true];
    }
    this.offered = current;
  }

  private sendersUnder(terms: Terms): Agenda['senders'] {
    const { readings, site } = this;
    const down = site.links.downNodes;
    const isAway = (node: string): boolean =>
      site.behind.has(node) || down.has(node) || readings.isSilent(node);
    return terms.sendersUnder(this.stances, (statement, src) => ({
      demandBps: readings.of(statement, src)?.demandBps ?? null,
      isOutOfReach: terms.books.holdersOf(statement, src).some(isAway),
    }));
  }

  /** Whether the step is in force. */
  private async stepUnder(terms: Terms): Promise<boolean> {
    const { stances, accounts } = this;
    const { pools } = terms.composition;
    const agenda: Agenda = { pools, stances, accounts, senders: this.sendersUnder(terms) };
    const step = negotiate(agenda);
    const faults = checkStep(agenda, step);
    if (faults.length > 0) return this.refuse(faults);
    if (!(await this.install(terms, terms.ratesAfter(agenda, step)))) return false;
    this.accounts = step.accounts;
    return true;
  }

  private async install(terms: Terms, wanted: StatementRates[]): Promise<boolean> {
    const { owner, site } = this;
    const { books } = terms;
    const changes = books.changesIn(wanted);
    if (changes.length === 0 && terms === this.terms) {
      if (this.unsettled.size > 0) await this.record([]);
      return true;
    }
    const { version, faults } = books.retune(site.version, changes);
    if (faults.length > 0) return this.refuse(faults);
    const change = new RateChange(site, stageUpdate(site.version, version), {
      unsettle: async (nodes) => {
        if (nodes.some((node) => !this.unsettled.has(node))) await this.record(nodes);
      },
      commit: async (nodes) => {
        const rates = pack(books.tuningOf(wanted));
        const composition = terms === this.terms ? undefined : pack(terms.composition);
        await this.record(nodes, { rates, composition });
        site.retuned(version.configs, {
          rates,
          composition: composition ?? site.live!.version.tuning?.composition,
        });
        books.enter(changes);
        this.terms = terms;
      },
    });
    const isInForce = await change.run();
    if (change.hasStragglers) await owner.saveBehind(() => site.behind.list());
    return isInForce;
  }

  private async record(unsettled: string[], tuning?: Tuning): Promise<void> {
    await saveTuning(this.owner, this.terms!.books.deploymentId, unsettled, tuning);
    this.unsettled = new Set(unsettled);
  }

  private refuse(faults: string[]): false {
    const { networkId } = this.owner;
    if (faults[0] !== this.lastComplaint) {
      log.error({ networkId, faults: faults.slice(0, 3) }, 'a step of the negotiators was refused');
    }
    this.lastComplaint = faults[0];
    return false;
  }
}

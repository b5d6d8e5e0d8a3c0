import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { capitalized } from '@/lib/common/words';
import { actAs } from '@/lib/store/audit';
import * as trees from '@/lib/store/delegation-trees';
import { chargeTime, inFairOrder } from '@/lib/store/fair-shares';
import { survivesDeath, TOO_MANY_DEATHS } from '@/lib/store/job-deaths';
import * as proposals from '@/lib/store/proposals';
import type { Session } from '@/lib/store/session';
import type { WarmThreads } from '../warm-threads';
import type { Tools, TreeCompilation } from './compile-tree';
import { Composer } from './composer';
import { judge } from './judge';
import { bringInStep, recompose } from './reconcile';

/** Dry runs have room of their own, so that no form waits for a long compile. */
const AT_ONCE = { network: 2, dryRun: 2 };
/** Less than a request waits, so that whoever is next is still there. */
const TURN_SECONDS = 90;
const PAUSE_AFTER_FAULT_MS = 10_000;

type Kind = keyof typeof AT_ONCE;

const RECONCILING = 'reconciling';

const lockOf = (networkId: string): string => `tree ${networkId}`;

interface Work {
  kind: Kind;
  /** For a proposal, its kind and whose it is. A worker runs only one of each. */
  turn: string;
}

/**
 * Judges proposals and reconciles networks. One worker at a time tends a network. No one starves the
 * rest: people take turns by the time that they have had, and none gets all the room of a worker.
 */
export class Delegations {
  private readonly running = new Map<string, Work & { ended: Promise<void> }>();
  private readonly paused = new Set<string>();
  private readonly stopping = new AbortController();
  private readonly tools: Tools;

  constructor(
    private readonly session: Session,
    threads: WarmThreads,
    private readonly onEnd: () => void,
  ) {
    const { signal } = this.stopping;
    const composer = new Composer(AT_ONCE.network + AT_ONCE.dryRun, signal);
    this.tools = { composer, threads, signal };
  }

  /** Starts the work that there is room for. */
  async step(): Promise<void> {
    const waiting = await inFairOrder(await proposals.waitingProposals());
    const stale = (await trees.networksToReconcile()).filter((id) => !this.paused.has(id));
    const offered = new Set<string>();
    const busy = new Set([...this.running.values()].map(({ turn }) => turn));
    const reconcile = (id: string) =>
      this.start({ kind: 'network', turn: RECONCILING }, lockOf(id), () => this.reconcile(id));
    // One goes ahead of the proposals, which could otherwise keep all the room for ever.
    const unasked = stale.filter((id) => !waiting.some(({ networkId }) => networkId === id));
    for (const id of unasked) if (busy.has(RECONCILING) || (await reconcile(id))) break;
    for (const proposal of waiting) {
      const { id, networkId, actor, dryRun } = proposal;
      const kind = dryRun ? 'dryRun' : 'network';
      const [lock, turn] = [dryRun ? id : lockOf(networkId), `${kind} ${actor}`];
      if (busy.has(turn) || offered.has(lock)) continue;
      offered.add(lock);
      const work = () => (dryRun ? this.answer(proposal) : this.tend(proposal));
      if (await this.start({ kind, turn }, lock, work)) busy.add(turn);
    }
    for (const id of stale) if (!offered.has(lockOf(id))) await reconcile(id);
  }

  /** Hands its proposals back, for the next worker. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
    await this.tools.composer.stop();
  }

  private async start(
    { kind, turn }: Work,
    lock: string,
    work: () => Promise<unknown>,
  ): Promise<boolean> {
    const alike = [...this.running.values()].filter((other) => other.kind === kind);
    if (this.running.has(lock) || alike.length >= AT_ONCE[kind]) return false;
    if (!(await this.session.tryLock(lock))) return false;
    const ended = work()
      .finally(() => this.session.unlock(lock))
      .finally(() => this.running.delete(lock))
      .then(this.onEnd, (err) => log.error({ err }, 'could not tend the delegations'));
    this.running.set(lock, { kind, turn, ended });
    return true;
  }

  /** One proposal at most, so that a busy network lets others have their turn. */
  private async tend({ id, networkId }: proposals.Proposal): Promise<void> {
    // Another worker may have begun or ended it before this one had the lock.
    const next = (await proposals.waitingProposals(networkId)).find((one) => one.id === id);
    if (!next) return this.reconcile(networkId);
    const judged = await this.answer(next);
    if (judged) await actAs(next.actor, () => this.reconcile(networkId, judged));
    else await this.reconcile(networkId);
  }

  /** Gives the compilation that an accepted change took, and the state that it is of. */
  private async answer(proposal: proposals.Proposal): Promise<Judged | undefined> {
    const { id, networkId, actor, dryRun, taken } = proposal;
    const started = performance.now();
    const overrun = AbortSignal.timeout(TURN_SECONDS * 1000);
    const tools = { ...this.tools, signal: AbortSignal.any([this.stopping.signal, overrun]) };
    try {
      const change = await proposals.takeProposal(id);
      if (!change) return undefined;
      if (taken && !(await survivesDeath(id))) {
        throw new ApiFailure('internal', `${capitalized(TOO_MANY_DEATHS)}.`);
      }
      const state = await (dryRun ? trees.findTreeState(networkId) : this.composed(networkId));
      if (!state) return undefined;
      const compiled = await actAs(actor, () => judge(tools, state, proposal, change));
      return compiled && { compiled, version: state.version + 1, basisKey: state.basisKey };
    } catch (error) {
      if (this.session.isLost) return undefined;
      if (error instanceof trees.TreeMoved || this.stopping.signal.aborted) {
        await proposals.returnProposal(id);
      } else {
        const failure = overrun.aborted ? tookTooLong() : asFailure(error, networkId);
        await proposals.refuseProposal(id, failure);
      }
      return undefined;
    } finally {
      await chargeTime(actor, performance.now() - started);
    }
  }

  /** The state of a network, once its composition is current. */
  private async composed(networkId: string): Promise<trees.TreeState | undefined> {
    const state = await trees.findTreeState(networkId);
    if (!state?.hasTree || state.isComposed) return state;
    await recompose(this.tools, state);
    const after = await trees.findTreeState(networkId);
    if (after && !after.isComposed) throw new trees.TreeMoved();
    return after;
  }

  private async reconcile(networkId: string, judged?: Judged): Promise<void> {
    try {
      const state = await this.composed(networkId);
      if (!state?.hasTree || !state.live || state.isBusy || state.isSettled) return;
      const isCurrent = judged?.version === state.version && judged.basisKey === state.basisKey;
      await bringInStep(this.tools, state, state.live, isCurrent ? judged.compiled : undefined);
    } catch (error) {
      if (error instanceof trees.TreeMoved || this.stopping.signal.aborted) return;
      this.paused.add(networkId);
      setTimeout(() => this.paused.delete(networkId), PAUSE_AFTER_FAULT_MS).unref();
      await trees.saveProblem(networkId, asFailure(error, networkId).message);
    }
  }
}

interface Judged extends Pick<trees.TreeState, 'version' | 'basisKey'> {
  compiled: TreeCompilation;
}

function tookTooLong(): ApiFailure {
  const message = `Judging took more than ${TURN_SECONDS} s. Use fewer statements, or simpler ones.`;
  return new ApiFailure('too_large', message);
}

function asFailure(error: unknown, networkId: string): ApiFailure {
  if (error instanceof ApiFailure) return error;
  log.error({ err: error, networkId }, 'the delegations of a network could not be composed');
  return new ApiFailure('internal', 'The compile worker failed. Its log has the cause.');
}

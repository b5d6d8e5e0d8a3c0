import { ApiFailure } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { actAs } from '@/lib/store/audit';
import * as trees from '@/lib/store/delegation-trees';
import * as proposals from '@/lib/store/proposals';
import type { Session } from '@/lib/store/session';
import type { WarmThreads } from '../warm-threads';
import type { Tools, TreeCompilation } from './compile-tree';
import { Composer } from './composer';
import { judge } from './judge';
import { bringInStep, recompose } from './reconcile';

/** Dry runs have room of their own, so that no form waits for a long compile. */
const AT_ONCE = { network: 2, dryRun: 2 };
const PAUSE_AFTER_FAULT_MS = 10_000;

type Kind = keyof typeof AT_ONCE;

/** Judges proposals and reconciles networks. One worker at a time tends a network, in order. */
export class Delegations {
  private readonly running = new Map<string, { kind: Kind; ended: Promise<void> }>();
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
    const waiting = await proposals.waitingProposals();
    const stale = (await trees.networksToReconcile()).filter((id) => !this.paused.has(id));
    for (const proposal of waiting.filter(({ dryRun }) => dryRun)) {
      await this.start('dryRun', proposal.id, () => this.answer(proposal));
    }
    const asked = waiting.flatMap(({ dryRun, networkId }) => (dryRun ? [] : networkId));
    for (const networkId of new Set([...asked, ...stale])) {
      await this.start('network', `tree ${networkId}`, () => this.tend(networkId));
    }
  }

  /** Hands its proposals back, for the next worker. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
    await this.tools.composer.stop();
  }

  private async start(kind: Kind, lock: string, work: () => Promise<unknown>): Promise<void> {
    const alike = [...this.running.values()].filter((other) => other.kind === kind);
    if (this.running.has(lock) || alike.length >= AT_ONCE[kind]) return;
    if (!(await this.session.tryLock(lock))) return;
    const ended = work()
      .finally(() => this.session.unlock(lock))
      .finally(() => this.running.delete(lock))
      .then(this.onEnd, (err) => log.error({ err }, 'could not tend the delegations'));
    this.running.set(lock, { kind, ended });
  }

  /** One proposal at most, so that a busy network lets others have their turn. */
  private async tend(networkId: string): Promise<void> {
    const next = (await proposals.waitingProposals(networkId)).find(({ dryRun }) => !dryRun);
    if (!next) return this.reconcile(networkId);
    const judged = await this.answer(next);
    if (judged) await actAs(next.actor, () => this.reconcile(networkId, judged));
    else await this.reconcile(networkId);
  }

  /** Gives the compilation that an accepted change took, and the state that it is of. */
  private async answer(proposal: proposals.Proposal): Promise<Judged | undefined> {
    const { id, networkId, actor, dryRun, taken } = proposal;
    try {
      const change = await proposals.takeProposal(id);
      if (!change) return undefined;
      // It is not judged again unasked, since it may be what killed its worker.
      if (taken) throw new ApiFailure('internal', 'The compile worker stopped. Try again.');
      const state = await (dryRun ? trees.findTreeState(networkId) : this.composed(networkId));
      if (!state) return undefined;
      const compiled = await actAs(actor, () => judge(this.tools, state, proposal, change));
      return compiled && { compiled, version: state.version + 1, basisKey: state.basisKey };
    } catch (error) {
      if (error instanceof trees.TreeMoved || this.stopping.signal.aborted) {
        await proposals.returnProposal(id);
      } else await proposals.refuseProposal(id, asFailure(error, networkId));
      return undefined;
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

function asFailure(error: unknown, networkId: string): ApiFailure {
  if (error instanceof ApiFailure) return error;
  log.error({ err: error, networkId }, 'the delegations of a network could not be composed');
  return new ApiFailure('internal', 'The compile worker failed. Its log has the cause.');
}

import type { SavedPolicy } from '@/lib/api/policy';
import type { Network } from '@/lib/api/types';
import { hasStatus, isTransient } from '@/components/client/request';

export type Revision = Network['policy'];

export interface DraftState {
  text: string;
  /** The revision that the text was edited from. */
  base: Revision;
  status: 'saved' | 'saving' | 'failed' | 'conflict';
  error?: string;
  /** The revision that was last loaded because someone else saved it. */
  theirs?: number;
  /** The last revision that the server began to compile as it saved it. */
  queued?: number;
}

export interface DraftServer {
  save(text: string, baseRevision: number): Promise<SavedPolicy>;
  newest(): Promise<Revision>;
}

/** Unsaved text, as it is kept across a reload. */
export type KeptDraft = Pick<DraftState, 'text' | 'base'>;

export const PAUSE_MS = 700;
/** For a text with no errors, which is less likely to be half written. */
export const SHORT_PAUSE_MS = 150;
export const RETRY_MS = 3000;

/** The text of a policy or a drawing, saved as a revision at each pause. It never overwrites unseen work. */
export class TextDraft {
  private state: DraftState;
  private newest: Revision;
  private writing = false;
  private editedAt = 0;
  private pauseMs = PAUSE_MS;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly listeners = new Set<() => void>();

  constructor(
    private readonly server: DraftServer,
    saved: Revision,
    kept?: KeptDraft,
  ) {
    this.newest = saved;
    this.state = kept
      ? { ...kept, status: 'saving' }
      : { text: saved.text, base: saved, status: 'saved' };
  }

  readonly snapshot = (): DraftState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  edit(text: string): void {
    if (text === this.state.text) return;
    const status = this.state.status === 'conflict' ? 'conflict' : 'saving';
    [this.editedAt, this.pauseMs] = [performance.now(), PAUSE_MS];
    this.update({ text, status });
    this.saveAfterPause();
  }

  /** Takes note that a text has no errors, so that it is saved sooner if it is still the draft. */
  approve(text: string): void {
    if (text !== this.state.text || this.state.status !== 'saving') return;
    this.pauseMs = SHORT_PAUSE_MS;
    this.saveAfterPause();
  }

  /** Takes note of what the server holds. */
  observe(revision: Revision): void {
    if (revision.revision > this.newest.revision) this.newest = revision;
    // During a write, a newer revision may be our own.
    if (!this.writing) this.reconcile();
  }

  /** What the server was last seen to hold. */
  get theirText(): string {
    return this.newest.text;
  }

  keepMine(): void {
    this.update({ base: this.newest, status: 'saving' });
    void this.save();
  }

  takeTheirs(): void {
    const base = this.newest;
    this.update({ text: base.text, base, status: 'saved', theirs: base.revision });
  }

  async save(): Promise<void> {
    clearTimeout(this.timer);
    const { text, base, status } = this.state;
    if (this.writing || status === 'saved' || status === 'conflict') return;
    this.writing = true;
    try {
      await this.write(text, base.revision);
      if (this.state.status !== 'saved') this.saveAfterPause();
    } catch (error) {
      this.update({ status: 'failed', error: (error as Error).message });
      if (isTransient(error) || this.state.text !== text) this.saveIn(RETRY_MS);
    }
    this.writing = false;
    this.reconcile();
  }

  private async write(text: string, baseRevision: number): Promise<void> {
    try {
      const { revision, compilationId } = await this.server.save(text, baseRevision);
      const status = this.state.text === text ? 'saved' : 'saving';
      const queued = compilationId ? revision : this.state.queued;
      this.update({ base: { revision, text }, status, queued });
    } catch (error) {
      if (!hasStatus(error, 409)) throw error;
      this.observe(await this.server.newest());
    }
  }

  private reconcile(): void {
    const { text, base } = this.state;
    if (this.newest.revision <= base.revision) return;
    if (text === base.text || text === this.newest.text) this.takeTheirs();
    else this.update({ status: 'conflict' });
  }

  private saveAfterPause(): void {
    this.saveIn(Math.max(0, this.editedAt + this.pauseMs - performance.now()));
  }

  private saveIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.save(), delayMs);
  }

  private update(change: Partial<DraftState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}

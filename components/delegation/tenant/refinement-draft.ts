import type { EditedText } from '@/components/workbench/editor/policy-editor';

/** What the server holds: the refinement that it last accepted, or else the projection. */
export interface Accepted {
  revision: number;
  text: string;
}

export interface RefinementState {
  text: string;
  /** The revision that the text was edited from, or undefined while it is the accepted text. */
  editedFrom?: number;
}

export type DraftStorage = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** A tenant's text. It follows what is accepted until it is edited, and is then kept in the browser. */
export class RefinementDraft implements EditedText {
  private state: RefinementState;
  private readonly listeners = new Set<() => void>();

  constructor(
    private readonly storage: DraftStorage,
    private readonly key: string,
    private accepted: Accepted,
  ) {
    const kept = JSON.parse(storage.getItem(key) ?? 'null') as RefinementState | null;
    this.state = kept && kept.text !== accepted.text ? kept : { text: accepted.text };
  }

  readonly snapshot = (): RefinementState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  edit(text: string): void {
    if (text === this.accepted.text) this.discard();
    else this.set({ text, editedFrom: this.state.editedFrom ?? this.accepted.revision });
  }

  discard(): void {
    this.set({ text: this.accepted.text });
  }

  /** Takes note of what the server holds. */
  observe(accepted: Accepted): void {
    this.accepted = accepted;
    if (this.state.editedFrom === undefined) this.set({ text: accepted.text }, false);
    else if (this.state.text === accepted.text) this.discard();
  }

  /** Our own text has become this revision, so what was typed since then builds on it. */
  submitted(revision: number): void {
    if (this.state.editedFrom !== undefined) this.set({ ...this.state, editedFrom: revision });
  }

  /** A tab that only follows the server must not wipe the draft that another has stored. */
  private set(state: RefinementState, stores = true): void {
    this.state = state;
    if (stores) this.store();
    for (const listener of this.listeners) listener();
  }

  private store(): void {
    this.storage.removeItem(this.key);
    if (this.state.editedFrom === undefined) return;
    try {
      this.storage.setItem(this.key, JSON.stringify(this.state));
    } catch {
      // Too large to keep. It is still in the editor.
    }
  }
}

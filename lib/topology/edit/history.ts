export const MAX_UNDO_STEPS = 200;

/** The states before and after the present one, which the caller holds. */
export class History<State> {
  private past: State[] = [];
  private future: State[] = [];

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Takes note of the state that an edit leaves behind. */
  record(before: State): void {
    this.past = [...this.past.slice(1 - MAX_UNDO_STEPS), before];
    this.future = [];
  }

  undo(present: State): State | undefined {
    if (this.canUndo) this.future.push(present);
    return this.past.pop();
  }

  redo(present: State): State | undefined {
    if (this.canRedo) this.past.push(present);
    return this.future.pop();
  }

  clear(): void {
    this.past = [];
    this.future = [];
  }
}

import { NO_PARTS, type Drawing, type Parts } from '@/lib/topology/edit/drawing';
import { History } from '@/lib/topology/edit/history';
import { mergeDrawings } from '@/lib/topology/edit/merge';
import { renameBetween, withRename, type Renames } from '@/lib/topology/edit/renames';
import type { DraftState, TextDraft } from '../editor/text-draft';

export interface DrawingState {
  drawing: Drawing;
  selection: Parts;
  /** Those that the policy has not been offered yet. */
  renames: Renames;
  canUndo: boolean;
  canRedo: boolean;
  /** Of the drawing as JSON. */
  save: DraftState;
}

type Step = Pick<DrawingState, 'drawing' | 'selection'>;

/** One person's work on a drawing. Its draft saves it, and never overwrites unseen work. */
export class DrawingSession {
  private state: DrawingState;
  /** The drawing, as the draft holds it. */
  private text: string;
  private readonly history = new History<Step>();
  private readonly listeners = new Set<() => void>();

  constructor(readonly draft: TextDraft) {
    const save = draft.snapshot();
    this.text = save.text;
    this.state = {
      drawing: JSON.parse(save.text),
      selection: NO_PARTS,
      renames: new Map(),
      canUndo: false,
      canRedo: false,
      save,
    };
    draft.subscribe(() => this.followDraft());
  }

  readonly snapshot = (): DrawingState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** One step of undo. */
  edit(drawing: Drawing, selection = this.state.selection): void {
    if (JSON.stringify(drawing) === this.text) return;
    this.history.record(this.step());
    this.show({ drawing, selection });
  }

  undo(): void {
    const step = this.history.undo(this.step());
    if (step) this.show(step);
  }

  redo(): void {
    const step = this.history.redo(this.step());
    if (step) this.show(step);
  }

  select(selection: Parts): void {
    this.update({ selection });
  }

  forgetRenames(): void {
    this.update({ renames: new Map() });
  }

  /** Goes back to the revision that was last saved. It can be undone. */
  discard(): void {
    this.edit(JSON.parse(this.state.save.base.text), NO_PARTS);
  }

  /** Ends a conflict in the other's favour. It can be undone, since their work has been seen. */
  takeTheirs(): void {
    const mine = this.step();
    this.draft.takeTheirs();
    this.history.record(mine);
    this.update({});
  }

  /** In a conflict, our edits and theirs in one drawing, if neither would be lost. */
  merged(): Drawing | undefined {
    const { drawing, save } = this.state;
    return mergeDrawings(JSON.parse(save.base.text), drawing, JSON.parse(this.draft.theirText));
  }

  keepBoth(): void {
    const merged = this.merged();
    if (!merged) return;
    this.draft.takeTheirs();
    this.edit(merged);
  }

  private step(): Step {
    return { drawing: this.state.drawing, selection: this.state.selection };
  }

  private show(step: Step): void {
    const { drawing, renames } = this.state;
    const rename = renameBetween(drawing, step.drawing);
    this.text = JSON.stringify(step.drawing);
    this.update({ ...step, renames: rename ? withRename(renames, ...rename) : renames });
    this.draft.edit(this.text);
  }

  private followDraft(): void {
    const save = this.draft.snapshot();
    if (save.text === this.text) return this.update({ save });
    this.text = save.text;
    // Our earlier steps lack their work, so undoing one would take that away unseen.
    this.history.clear();
    const drawing: Drawing = JSON.parse(save.text);
    const names = new Set(drawing.nodes.map(({ name }) => name));
    const nodes = this.state.selection.nodes.filter((name) => names.has(name));
    this.update({ save, drawing, selection: { nodes, links: [] } });
  }

  private update(change: Partial<DrawingState>): void {
    const { canUndo, canRedo } = this.history;
    this.state = { ...this.state, ...change, canUndo, canRedo };
    for (const listener of this.listeners) listener();
  }
}

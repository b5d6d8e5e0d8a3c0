import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import dynamic from 'next/dynamic';
import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
  type ReactNode,
  type Ref,
} from 'react';
import type { Topology } from '@/lib/topology/model';
import { editBetween } from './changes';
import { markLines, offsetOf, policyEditing, toEditorDiagnostics, type Lines } from './extensions';
import type { Problem } from './problem';

const NoAssistant = (): ReactNode => (
  <p className="truncate px-3 text-xs text-muted">
    The editor’s tools did not load. Reload the page.
  </p>
);
const Assistant = dynamic(
  () =>
    import('./assist/assistant').then(
      (loaded) => loaded.Assistant,
      () => NoAssistant,
    ),
  { loading: () => null },
);

/** The text that an editor shows and changes. */
export interface EditedText {
  snapshot(): { text: string };
  subscribe(listener: () => void): () => void;
  edit(text: string): void;
  save?(): Promise<void>;
}

export interface EditorHandle {
  goTo(line: number, column?: number): void;
}

export interface PolicyEditorProps {
  ref: Ref<EditorHandle>;
  draft: EditedText;
  /** Undefined while those of the present text are not known; the old ones then move with it. */
  diagnostics: Problem[] | undefined;
  marked: Lines | undefined;
  readOnly?: boolean;
  /** For completing its nodes, functions and addresses. */
  topology?: Topology;
  /** What to show over a statement that the mouse rests on. */
  describe?: (statement: string) => ReactNode;
  /** The line of the cursor, or undefined when the editor loses the focus. */
  onCursor: (line: number | undefined) => void;
}

export function PolicyEditor({
  ref,
  draft,
  diagnostics,
  marked,
  readOnly = false,
  topology,
  describe,
  onCursor,
}: PolicyEditorProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const onUpdate = useEffectEvent(({ selectionSet, focusChanged, state, view }: ViewUpdate) => {
    if (!selectionSet && !focusChanged) return;
    onCursor(view.hasFocus ? state.doc.lineAt(state.selection.main.head).number : undefined);
  });

  useEffect(() => {
    let shown = draft.snapshot().text;
    let replacing = false;
    const save = (): boolean => {
      void draft.save?.();
      return true;
    };
    const view = new EditorView({
      parent: container.current!,
      doc: shown,
      extensions: [
        policyEditing,
        EditorState.readOnly.of(readOnly),
        keymap.of([{ key: 'Mod-s', run: save }]),
        EditorView.updateListener.of((update) => {
          if (update.docChanged && !replacing) draft.edit((shown = update.state.doc.toString()));
          onUpdate(update);
        }),
      ],
    });
    setView(view);
    // Text from elsewhere comes in as an edit of its own, so that undo brings the old text back.
    const unsubscribe = draft.subscribe(() => {
      if (draft.snapshot().text === shown) return;
      shown = draft.snapshot().text;
      replacing = true;
      view.dispatch({
        changes: editBetween(view.state.doc.toString(), shown),
        annotations: isolateHistory.of('full'),
      });
      replacing = false;
    });
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, [draft, readOnly]);

  useEffect(() => {
    if (!view || !diagnostics) return;
    view.dispatch(setDiagnostics(view.state, toEditorDiagnostics(view.state, diagnostics)));
  }, [diagnostics, view]);

  useEffect(() => {
    view?.dispatch({ effects: markLines.of(marked) });
    if (!view || !marked?.line || view.hasFocus) return;
    view.dispatch({ effects: EditorView.scrollIntoView(offsetOf(view.state.doc, marked.line)) });
  }, [marked, view]);

  useImperativeHandle(ref, () => ({
    goTo(line, column) {
      view?.focus();
      view?.dispatch({
        selection: { anchor: offsetOf(view.state.doc, line, column) },
        scrollIntoView: true,
      });
    },
  }));

  return (
    <>
      <div ref={container} className="min-h-0 flex-1" />
      <div className="flex h-8 shrink-0 items-center border-t contain-inline-size">
        {view && (
          <Assistant key={`${readOnly}`} view={view} topology={topology} describe={describe} />
        )}
      </div>
    </>
  );
}

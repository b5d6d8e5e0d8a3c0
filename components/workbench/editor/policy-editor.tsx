import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  type ReactNode,
  type Ref,
} from 'react';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { markLines, offsetOf, policyEditing, toEditorDiagnostics, type Lines } from './extensions';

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
  diagnostics: Diagnostic[] | undefined;
  marked: Lines | undefined;
  readOnly?: boolean;
  /** The line of the cursor, or undefined when the editor loses the focus. */
  onCursor: (line: number | undefined) => void;
}

export function PolicyEditor({
  ref,
  draft,
  diagnostics,
  marked,
  readOnly = false,
  onCursor,
}: PolicyEditorProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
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
    editor.current = view;
    // Text from elsewhere comes in as an edit of its own, so that undo brings the old text back.
    const unsubscribe = draft.subscribe(() => {
      if (draft.snapshot().text === shown) return;
      shown = draft.snapshot().text;
      replacing = true;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: shown },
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
    const view = editor.current;
    if (!view || !diagnostics) return;
    view.dispatch(setDiagnostics(view.state, toEditorDiagnostics(view.state.doc, diagnostics)));
  }, [diagnostics, readOnly]);

  useEffect(() => {
    const view = editor.current;
    view?.dispatch({ effects: markLines.of(marked) });
    if (!view || !marked?.line || view.hasFocus) return;
    view.dispatch({ effects: EditorView.scrollIntoView(offsetOf(view.state.doc, marked.line)) });
  }, [marked, readOnly]);

  useImperativeHandle(ref, () => ({
    goTo(line, column) {
      const view = editor.current;
      view?.focus();
      view?.dispatch({
        selection: { anchor: offsetOf(view.state.doc, line, column) },
        scrollIntoView: true,
      });
    },
  }));

  return <div ref={container} className="min-h-0 flex-1" />;
}

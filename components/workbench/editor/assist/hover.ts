import { forEachDiagnostic } from '@codemirror/lint';
import type { EditorState, Extension } from '@codemirror/state';
import { EditorView, hoverTooltip } from '@codemirror/view';
import { statementAt } from '@/lib/policy/assist/statement-at';
import { MAX_ASSISTED_LENGTH } from './completion';

export interface Hovered {
  statement: string;
  /** Empty, for the caller to draw in. */
  dom: HTMLElement;
}

function hasProblemAt(state: EditorState, at: number): boolean {
  let found = false;
  forEachDiagnostic(state, (_, from, to) => (found ||= from <= at && at <= to));
  return found;
}

export function statementHover(onChange: (hovered: Hovered | undefined) => void): Extension {
  const tooltip = hoverTooltip(
    ({ state }, at) => {
      if (state.doc.length > MAX_ASSISTED_LENGTH || hasProblemAt(state, at)) return null;
      const name = statementAt(state.doc.toString(), at);
      if (!name) return null;
      const line = state.doc.lineAt(at);
      const dom = Object.assign(document.createElement('div'), { className: 'policy-card' });
      return {
        pos: Math.max(name.from, line.from),
        end: Math.min(name.to, line.to),
        create: () => ({
          dom,
          mount: () => onChange({ statement: name.text, dom }),
          destroy: () => onChange(undefined),
        }),
      };
    },
    { hideOnChange: true, hoverTime: 400 },
  );
  // A card holds nothing to click, so it must not keep the mouse from the lines beneath it.
  return [
    tooltip,
    EditorView.theme({ '.cm-tooltip:has(.policy-card)': { pointerEvents: 'none' } }),
  ];
}

import { nextDiagnostic, previousDiagnostic } from '@codemirror/lint';
import { openSearchPanel } from '@codemirror/search';
import { EditorView, keymap } from '@codemirror/view';
import { Search, WandSparkles } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { useCommands } from '@/components/palette/use-commands';
import { IconButton } from '@/components/ui/button';
import { assistance } from '../extensions';
import type { PolicyEditorProps } from '../policy-editor';
import { completion } from './completion';
import { FindBar, finding } from './find-bar';
import { fixesAtCursor, FixList } from './fix-list';
import { formatText } from './format';
import { statementHover, type Hovered } from './hover';

type AssistantProps = Pick<PolicyEditorProps, 'topology' | 'describe'> & { view: EditorView };

/** The bar beneath an editor, and all the help that can arrive after the text is on show. */
export function Assistant({ view, topology, describe }: AssistantProps): ReactNode {
  const [state, setState] = useState(view.state);
  const [hovered, setHovered] = useState<Hovered>();
  const [searchPanel, setSearchPanel] = useState<HTMLElement>();
  const [outcome, setOutcome] = useState<{ of: unknown; text: string }>();
  const fixList = useRef<HTMLDivElement>(null);
  const fixes = fixesAtCursor(state);

  function format(): true {
    if (view.state.readOnly) return true;
    const text = formatText(view);
    setOutcome({ of: view.state.selection, text });
    return true;
  }
  const onFormatKey = useEffectEvent(format);
  const topologyNow = useEffectEvent(() => topology);
  const hasCards = describe !== undefined;

  useEffect(() => {
    function focusFixes(): true {
      flushSync(() => setOutcome(undefined));
      fixList.current?.querySelector('button')?.focus();
      return true;
    }
    const extensions = [
      completion(() => topologyNow()),
      finding(setSearchPanel),
      hasCards ? statementHover(setHovered) : [],
      keymap.of([
        { key: 'Mod-Shift-f', run: () => onFormatKey() },
        { key: 'Mod-.', run: focusFixes },
        { key: 'F8', run: nextDiagnostic, shift: previousDiagnostic },
      ]),
      EditorView.updateListener.of((update) => setState(update.state)),
    ];
    view.dispatch({ effects: assistance.reconfigure(extensions) });
  }, [view, hasCards]);

  useCommands(() => {
    // The editor stays mounted behind the other views.
    if (view.dom.offsetParent === null) return [];
    // The palette hands the focus back as it closes, so these wait for that.
    const command = (title: string, keys: string | undefined, act: () => unknown) => ({
      ...{ title, keys, group: 'Policy' },
      run: () => void requestAnimationFrame(() => (view.focus(), act())),
    });
    return [
      command('Edit the policy', undefined, () => {}),
      !state.readOnly && command('Format the policy', 'Mod-Shift-F', format),
      command('Find and replace in the policy', 'Mod-F', () => openSearchPanel(view)),
      command('Go to the next problem', 'F8', () => nextDiagnostic(view)),
    ];
  });

  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  const news = outcome?.of === state.selection ? outcome.text : '';
  return (
    <>
      <div className="flex min-w-0 flex-1 items-center pl-3 text-xs text-muted">
        <p role="status" className="truncate">
          {news}
        </p>
        {!news && fixes.length > 0 && <FixList ref={fixList} view={view} fixes={fixes} />}
        {!news && fixes.length === 0 && (
          <p className="truncate figures">
            {line.number}:{head - line.from + 1}
            {!state.readOnly && <span className="ml-3">Ctrl+Space lists what fits here</span>}
          </p>
        )}
      </div>
      <div className="flex px-1">
        {!state.readOnly && <IconButton icon={WandSparkles} label="Format" onClick={format} />}
        <IconButton icon={Search} label="Find and replace" onClick={() => openSearchPanel(view)} />
      </div>
      {searchPanel && createPortal(<FindBar view={view} state={state} />, searchPanel)}
      {hovered && createPortal(describe?.(hovered.statement), hovered.dom)}
    </>
  );
}

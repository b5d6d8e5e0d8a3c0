import {
  closeSearchPanel,
  findNext,
  findPrevious,
  getSearchQuery,
  replaceAll,
  replaceNext,
  search,
  searchKeymap,
  SearchQuery,
  setSearchQuery,
} from '@codemirror/search';
import type { EditorState, Extension, Text } from '@codemirror/state';
import { EditorView, keymap, runScopeHandlers } from '@codemirror/view';
import { ArrowDown, ArrowUp, CaseSensitive, Regex, WholeWord, X } from 'lucide-react';
import { useEffect, useMemo, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { Button, IconButton } from '@/components/ui/button';
import { Input } from '@/components/ui/fields';

const MOST_COUNTED = 1000;
const KEYS = ['Mod-f', 'Mod-g', 'F3', 'Escape'];
const OPTIONS = [
  ['caseSensitive', 'Match case', CaseSensitive],
  ['wholeWord', 'Whole words', WholeWord],
  ['regexp', 'Regular expression', Regex],
] as const;

const look = EditorView.theme({
  '.cm-panels': { zIndex: '1', background: 'var(--panel)', color: 'var(--ink)' },
  '.cm-panels-top': { borderBottom: '1px solid var(--line)' },
  '.cm-searchMatch': { background: 'var(--warn-wash)', outline: '1px solid var(--wire)' },
  '.cm-searchMatch-selected': { outline: '2px solid var(--warn)' },
});

/** Gives an empty element, for a FindBar, while the search is open. */
export function finding(onChange: (dom: HTMLElement | undefined) => void): Extension {
  const createPanel = () => {
    const dom = document.createElement('div');
    return { dom, top: true, mount: () => onChange(dom), destroy: () => onChange(undefined) };
  };
  const keys = searchKeymap.filter(({ key }) => KEYS.includes(key!));
  return [search({ createPanel, literal: true }), keymap.of(keys), look];
}

function matchesOf(query: SearchQuery, doc: Text): number[] {
  const starts: number[] = [];
  const cursor = query.valid ? query.getCursor(doc) : undefined;
  for (let step; starts.length <= MOST_COUNTED && (step = cursor?.next()) && !step.done;)
    starts.push(step.value.from);
  return starts;
}

function describeMatches(query: SearchQuery, starts: number[], at: number): string {
  if (!query.valid) return query.search === '' ? '' : 'Malformed';
  if (starts.length === 0) return 'None';
  if (starts.length > MOST_COUNTED) return `Over ${formatCount(MOST_COUNTED)}`;
  const place = starts.indexOf(at) + 1;
  return place > 0 ? `${place} of ${starts.length}` : `${starts.length} found`;
}

export function FindBar({ view, state }: { view: EditorView; state: EditorState }): ReactNode {
  const query = getSearchQuery(state);
  const starts = useMemo(() => matchesOf(query, state.doc), [query, state.doc]);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    field.current!.focus();
    field.current!.select();
  }, []);

  const change = (part: Partial<SearchQuery>): void =>
    view.dispatch({ effects: setSearchQuery.of(new SearchQuery({ ...query, ...part })) });
  function onKeyDown(event: KeyboardEvent): void {
    if (runScopeHandlers(view, event.nativeEvent, 'search-panel')) return event.preventDefault();
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (event.target !== field.current) replaceNext(view);
    else (event.shiftKey ? findPrevious : findNext)(view);
  }
  const none = starts.length === 0;

  return (
    <div role="search" aria-label="In the policy" className="grid gap-1 p-2" onKeyDown={onKeyDown}>
      <div className="flex items-center gap-1">
        <Input
          ref={field}
          main-field="true"
          aria-label="Find"
          placeholder="Find"
          aria-invalid={query.search !== '' && !query.valid}
          value={query.search}
          onChange={({ target }) => change({ search: target.value })}
        />
        <span role="status" className="w-16 shrink-0 text-center text-xs text-muted figures">
          {describeMatches(query, starts, state.selection.main.from)}
        </span>
        <div className="flex">
          <IconButton
            icon={ArrowUp}
            label="Previous match"
            disabled={none}
            onClick={() => findPrevious(view)}
          />
          <IconButton
            icon={ArrowDown}
            label="Next match"
            disabled={none}
            onClick={() => findNext(view)}
          />
          <IconButton icon={X} label="Close the search" onClick={() => closeSearchPanel(view)} />
        </div>
      </div>
      <div className="flex flex-wrap items-center justify-end gap-1">
        {!state.readOnly && (
          <>
            <div className="min-w-20 flex-1">
              <Input
                aria-label="Replace with"
                placeholder="Replace with"
                value={query.replace}
                onChange={({ target }) => change({ replace: target.value })}
              />
            </div>
            <Button onClick={() => none || replaceNext(view)}>Replace</Button>
            <Button aria-label="Replace all" onClick={() => none || replaceAll(view)}>
              All
            </Button>
          </>
        )}
        <div className="flex *:aria-pressed:bg-accent-wash *:aria-pressed:text-accent *:aria-pressed:ring *:aria-pressed:ring-accent-line *:aria-pressed:ring-inset">
          {OPTIONS.map(([option, label, icon]) => (
            <IconButton
              key={option}
              icon={icon}
              label={label}
              aria-pressed={query[option]}
              onClick={() => change({ [option]: !query[option] })}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

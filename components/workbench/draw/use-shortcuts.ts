import { useEffect, useEffectEvent } from 'react';

/** By key, written like `f`, `delete` or `mod+shift+z`. `mod` is Ctrl or ⌘. */
export type Shortcuts = Record<string, (() => void) | undefined>;

export interface Clipboard {
  /** The text for the clipboard, if there is something to copy. */
  copy(): string | undefined;
  cut(): string | undefined;
  paste(text: string): void;
}

const OWN_KEYS =
  'input:not([type=radio], [type=checkbox]), textarea, select, [role=dialog], [role=menu]';

function isOurs({ target, defaultPrevented }: Event): boolean {
  return !defaultPrevented && !(target instanceof Element && target.closest(OWN_KEYS));
}

function nameOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const mod = ctrlKey || metaKey;
  // Some keyboards need Shift for a plain "/".
  const held = [mod && 'mod', altKey && 'alt', mod && shiftKey && 'shift'];
  return [...held.filter(Boolean), key.toLowerCase()].join('+');
}

/** Keys and the clipboard, for the whole page but its fields, menus and dialogs. */
export function useShortcuts(shortcuts: Shortcuts, clipboard: Clipboard): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const run = isOurs(event) && shortcuts[nameOf(event)];
    const isAmongRadios = event.key.startsWith('Arrow') && event.target instanceof HTMLInputElement;
    if (!run || isAmongRadios) return;
    event.preventDefault();
    run();
  });
  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    const { type, clipboardData } = event;
    if (!isOurs(event) || !clipboardData) return;
    if (type === 'paste') return clipboard.paste(clipboardData.getData('text/plain'));
    if (getSelection()?.toString()) return;
    const text = type === 'cut' ? clipboard.cut() : clipboard.copy();
    if (text === undefined) return;
    event.preventDefault();
    clipboardData.setData('text/plain', text);
  });

  useEffect(() => {
    const listening = new AbortController();
    document.addEventListener('keydown', (event) => onKey(event), listening);
    for (const type of ['copy', 'cut', 'paste'] as const) {
      document.addEventListener(type, (event) => onClipboard(event), listening);
    }
    return () => listening.abort();
  }, []);
}

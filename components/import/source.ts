import { useEffect, useEffectEvent, useState } from 'react';

/** A file, or text that was pasted. */
export type Source = File | string;

export function isBlank(source: Source): boolean {
  return typeof source === 'string' && source.trim() === '';
}

/**
 * Takes a file that is dropped anywhere, since a near miss would make the browser leave for it, and
 * whatever is pasted outside a field. True while a file is held over the window.
 */
export function useIncoming(onSource: (source: Source) => void): boolean {
  const [dragging, setDragging] = useState(false);
  const take = useEffectEvent(onSource);

  useEffect(() => {
    const listening = new AbortController();
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      const [file] = event.dataTransfer.files;
      if (event.type === 'drop' && file) take(file);
    }
    function onPaste(event: ClipboardEvent): void {
      const { target, clipboardData } = event;
      const fields = 'textarea, input:not([type=checkbox], [type=radio], [type=file])';
      if (!clipboardData || (target instanceof Element && target.matches(fields))) return;
      // A spreadsheet copies its cells both as text and as a picture.
      const source = clipboardData.getData('text/plain') || clipboardData.files[0];
      // Or the text would go in again, once the dialog's own field has the focus.
      event.preventDefault();
      if (source) take(source);
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, onDrag, listening);
    }
    addEventListener('paste', onPaste, listening);
    return () => listening.abort();
  }, []);
  return dragging;
}

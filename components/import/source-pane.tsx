import { ClipboardPaste, FileText, FolderOpen } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { PaneBar } from '@/components/ui/tabs';
import { FileInput } from './file-input';
import { useIncoming, type Source } from './source';

interface SourcePaneProps {
  source: Source;
  onChange: (source: Source) => void;
  /** A short text that could be pasted. */
  example: string;
  /** What was read. */
  children: ReactNode;
}

/** Takes a file or text in every way, above the preview of it. */
export function SourcePane({ source, onChange, example, children }: SourcePaneProps): ReactNode {
  const dragging = useIncoming(onChange);
  const picker = useRef<HTMLInputElement>(null);
  const isText = typeof source === 'string';
  const Icon = isText ? ClipboardPaste : FileText;
  return (
    <div className="relative flex size-full flex-col">
      <PaneBar>
        <Icon aria-hidden size={14} className="ml-2 shrink-0 text-muted" />
        <h3 className="flex-1 truncate text-sm font-medium">
          {isText ? 'Paste text, or drop a file' : source.name}
        </h3>
        {!isText && (
          <Button look="quiet" icon={ClipboardPaste} onClick={() => onChange('')}>
            Paste text
          </Button>
        )}
        <Button look="quiet" icon={FolderOpen} onClick={() => picker.current?.click()}>
          {isText ? 'Choose a file' : 'Choose another'}
        </Button>
        <FileInput ref={picker} hidden onFile={onChange} />
      </PaneBar>
      {isText && (
        <textarea
          autoFocus
          aria-label="Pasted text"
          wrap="off"
          spellCheck={false}
          value={source}
          placeholder={example}
          onChange={(event) => onChange(event.target.value)}
          className="h-32 shrink-0 resize-none border-b bg-panel px-5 py-2.5 font-mono text-sm outline-none placeholder:text-muted/70 focus-visible:border-accent"
        />
      )}
      <div className="flex min-h-0 flex-1 flex-col">{children}</div>
      {dragging && (
        <p className="pointer-events-none absolute inset-2 grid place-items-center rounded-lg border border-dashed border-accent bg-accent-wash/90 font-medium text-accent">
          Drop it to read it
        </p>
      )}
    </div>
  );
}

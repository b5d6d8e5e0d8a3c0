import { Upload } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { ImportDialog } from './import-dialog';

export function ImportZone(): ReactNode {
  const [file, setFile] = useState<File>();
  const [dragging, setDragging] = useState(false);

  // The whole window takes a drop, since a near miss would make the browser leave for the file.
  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop'): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          setDragging(type === 'dragover');
          const dropped = event.dataTransfer.files[0];
          if (type === 'drop') setFile((open) => open ?? dropped);
        },
        listening,
      );
    (['dragover', 'dragleave', 'drop'] as const).forEach(onFiles);
    return () => listening.abort();
  }, []);

  return (
    <>
      <label
        className={`flex h-44 cursor-pointer flex-col items-center justify-center rounded-lg border border-dashed p-5 text-center outline-accent transition-colors hover:border-accent has-focus-visible:outline-2 ${dragging ? 'border-accent bg-accent-wash' : 'border-wire'}`}
      >
        <Upload aria-hidden size={20} strokeWidth={1.5} className="mb-2 text-muted" />
        <span className="font-medium">
          Drop a file, or <span className="text-accent">choose one</span>
        </span>
        <span className="mt-0.5 text-sm text-muted">GraphML, DOT or Merlin JSON</span>
        <input
          type="file"
          aria-label="Topology file"
          className="sr-only"
          onChange={({ target }) => {
            setFile(target.files?.[0]);
            // Or the same file, once mended, could not be chosen again.
            target.value = '';
          }}
        />
      </label>
      {file && <ImportDialog file={file} onClose={() => setFile(undefined)} />}
    </>
  );
}

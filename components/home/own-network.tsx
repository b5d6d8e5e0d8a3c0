import { ClipboardPaste, PencilLine, Shapes, Upload } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { Topology } from '@/lib/topology/model';
import { FileInput } from '@/components/import/file-input';
import { useIncoming, type Source } from '@/components/import/source';
import { TOPOLOGY_FORMATS } from '@/components/import/topology-form';
import { useCommands } from '@/components/palette/use-commands';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { GenerateDialog } from './generate-dialog';
import { ImportDialog } from './import-dialog';
import { isNetworkFile } from './network-file';
import { NetworkFileDialog } from './network-file-dialog';
import { starterPolicy } from './starter-policy';
import { useCreateNetwork } from './use-create-network';

const EMPTY: Topology = { version: 1, nodes: [], links: [] };

/** The ways to a network that is not an example: import, draw and generate. */
export function OwnNetwork(): ReactNode {
  const [source, setSource] = useState<Source>();
  const [exported, setExported] = useState<File>();
  const chooser = useRef<HTMLInputElement>(null);
  const [generating, setGenerating] = useState(false);
  const draw = useCreateNetwork('?view=draw');
  const startDrawing = (): void =>
    draw.mutate({ name: 'New network', topology: EMPTY, policy: starterPolicy(EMPTY) });
  useCommands(() => [
    { group: 'New network', title: 'Import a topology', run: () => setSource('') },
    {
      group: 'New network',
      title: 'Import an exported network',
      run: () => chooser.current?.click(),
    },
    { group: 'New network', title: 'Generate a network', run: () => setGenerating(true) },
    { group: 'New network', title: 'Draw a network', run: startDrawing },
  ]);
  async function take(incoming: Source): Promise<void> {
    if (incoming instanceof File && (await isNetworkFile(incoming))) setExported(incoming);
    else setSource(incoming);
  }
  const dragging = useIncoming((incoming) => {
    if (!document.querySelector('[role=dialog]')) void take(incoming);
  });

  return (
    <>
      <div className="grid min-h-44 grid-cols-[auto_auto_auto] grid-rows-[1fr_auto] gap-2">
        <label
          className={`col-span-full flex cursor-pointer flex-col items-center justify-center rounded-xl border border-dashed px-5 py-3 text-center outline-accent transition-colors hover:border-accent has-focus-visible:outline-2 ${dragging ? 'border-accent bg-accent-wash' : 'border-wire'}`}
        >
          <Upload aria-hidden size={20} strokeWidth={1.5} className="mb-2 text-muted" />
          <span className="font-medium">
            Drop a file, or <span className="text-accent">choose one</span>
          </span>
          <span className="mt-0.5 text-sm text-balance text-muted">{TOPOLOGY_FORMATS}</span>
          <FileInput aria-label="Topology file" onFile={take} />
        </label>
        <Button icon={ClipboardPaste} onClick={() => setSource('')}>
          Paste
        </Button>
        <Button icon={Shapes} onClick={() => setGenerating(true)}>
          Generate
        </Button>
        <Button icon={PencilLine} busy={draw.isPending || draw.isSuccess} onClick={startDrawing}>
          Draw a network
        </Button>
      </div>
      <label className="mt-2 block cursor-pointer rounded-md text-center text-sm text-muted outline-accent has-focus-visible:outline-2">
        From another server? <span className="text-accent">Import a network</span>
        <FileInput ref={chooser} aria-label="Import a network" onFile={setExported} />
      </label>
      {draw.error && (
        <Notice severity="error" className="mt-2 rounded-md">
          The network was not made. {draw.error.message}
        </Notice>
      )}
      {source !== undefined && (
        <ImportDialog source={source} onClose={() => setSource(undefined)} />
      )}
      {exported && <NetworkFileDialog file={exported} onClose={() => setExported(undefined)} />}
      {generating && <GenerateDialog onClose={() => setGenerating(false)} />}
    </>
  );
}

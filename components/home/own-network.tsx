import { ClipboardPaste, PencilLine, Shapes, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Topology } from '@/lib/topology/model';
import { FileInput } from '@/components/import/file-input';
import { useIncoming, type Source } from '@/components/import/source';
import { TOPOLOGY_FORMATS } from '@/components/import/topology-form';
import { useCommands } from '@/components/palette/use-commands';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { GenerateDialog } from './generate-dialog';
import { ImportDialog } from './import-dialog';
import { starterPolicy } from './starter-policy';
import { useCreateNetwork } from './use-create-network';

const EMPTY: Topology = { version: 1, nodes: [], links: [] };

/** The ways to a network that is not an example: import, draw and generate. */
export function OwnNetwork(): ReactNode {
  const [source, setSource] = useState<Source>();
  const [generating, setGenerating] = useState(false);
  const draw = useCreateNetwork('?view=draw');
  const startDrawing = (): void =>
    draw.mutate({ name: 'New network', topology: EMPTY, policy: starterPolicy(EMPTY) });
  useCommands(() => [
    { group: 'New network', title: 'Import a topology', run: () => setSource('') },
    { group: 'New network', title: 'Generate a network', run: () => setGenerating(true) },
    { group: 'New network', title: 'Draw a network', run: startDrawing },
  ]);
  const dragging = useIncoming((incoming) => {
    if (!document.querySelector('[role=dialog]')) setSource(incoming);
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
          <FileInput aria-label="Topology file" onFile={setSource} />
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
      {draw.error && (
        <Notice severity="error" className="mt-2 rounded-md">
          The network was not made. {draw.error.message}
        </Notice>
      )}
      {source !== undefined && (
        <ImportDialog source={source} onClose={() => setSource(undefined)} />
      )}
      {generating && <GenerateDialog onClose={() => setGenerating(false)} />}
    </>
  );
}

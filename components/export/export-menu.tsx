import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeOmissions } from '@/lib/api/network-file';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { EXPORT_FORMATS } from '@/lib/topology/export/formats';
import type { Topology } from '@/lib/topology/model';
import { api } from '@/components/client/api';
import { useCommands } from '@/components/palette/use-commands';
import { Button } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Menu, MenuGroup, MenuItem } from '@/components/ui/menu';
import { download } from './download';

const IMAGE_FORMATS = [
  { name: 'png', title: 'PNG', extension: 'png' },
  { name: 'svg', title: 'SVG', extension: 'svg' },
] as const;

const NETWORK_FORMATS = [
  { name: 'network', title: 'JSON, with its history', extension: 'merlin.json' },
] as const;

const GROUPS = { Topology: EXPORT_FORMATS, Map: IMAGE_FORMATS, Network: NETWORK_FORMATS };

type Format = (typeof GROUPS)[keyof typeof GROUPS][number];

interface Written {
  content: Blob;
  diagnostics: Diagnostic[];
}

interface Exported {
  id: string;
  name: string;
  topology: Topology;
}

/** A browser would add .txt to the name of plain text. */
const fileOf = (text: string): Blob => new Blob([text], { type: 'application/octet-stream' });

async function write({ id, name, topology }: Exported, format: Format['name']): Promise<Written> {
  if (format === 'network') {
    const file = await api.exportNetwork(id);
    return { content: fileOf(`${JSON.stringify(file)}\n`), diagnostics: describeOmissions(file) };
  }
  if (format === 'png' || format === 'svg') {
    const { mapImage } = await import('./map-image');
    return { content: await mapImage(name, topology, format), diagnostics: [] };
  }
  const { exportTopology } = await import('@/lib/topology/export');
  const { text, diagnostics } = exportTopology(topology, format);
  return { content: fileOf(text), diagnostics };
}

/** Downloads at once, unless the format loses something: that is said first. */
export function ExportMenu(network: Exported): ReactNode {
  const { name, topology } = network;
  const { mutate, reset, isPending, data, error, variables } = useMutation({
    mutationFn: (format: Format) => write(network, format.name),
    onSuccess({ content, diagnostics }, { extension }) {
      if (diagnostics.length === 0) download(name, extension, content);
    },
  });
  const isEmpty = topology.nodes.length === 0;
  useCommands(() =>
    (isEmpty ? [] : Object.entries(GROUPS)).flatMap(([what, formats]) =>
      formats.map((format) => ({
        title: `Export the ${what.toLowerCase()} as ${format.title}`,
        group: 'Import and export',
        run: () => mutate(format),
      })),
    ),
  );

  return (
    <>
      <Menu label="Export" icon={Download} busy={isPending} disabled={isEmpty}>
        {Object.entries(GROUPS).map(([label, formats]) => (
          <MenuGroup key={label} label={label}>
            {formats.map((format) => (
              <MenuItem
                key={format.name}
                hint={`.${format.extension}`}
                onSelect={() => mutate(format)}
              >
                {format.title}
              </MenuItem>
            ))}
          </MenuGroup>
        ))}
      </Menu>
      {data && data.diagnostics.length > 0 && (
        <Dialog
          title={`Export as ${variables.title}`}
          description="What to know before you use the file."
          onClose={reset}
        >
          <div tabIndex={0} className="max-h-80 overflow-y-auto border-t p-2">
            <DiagnosticList label="Notes" diagnostics={data.diagnostics} />
          </div>
          <DialogActions>
            <Button onClick={reset}>Cancel</Button>
            <Button
              look="primary"
              icon={Download}
              onClick={() => {
                download(name, variables.extension, data.content);
                reset();
              }}
            >
              Download
            </Button>
          </DialogActions>
        </Dialog>
      )}
      {error && (
        <Dialog title="Nothing was exported" description={error.message} onClose={reset}>
          <DialogActions>
            <Button onClick={reset}>Cancel</Button>
            <Button look="primary" onClick={() => mutate(variables)}>
              Try again
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}

import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '@/components/export/download';
import { useCommands } from '@/components/palette/use-commands';
import { Button } from '@/components/ui/button';
import type { ChartData, ChartSpec } from './chart-spec';
import { csvPieces } from './csv';
import type { Timed } from './samples';

/** The page gets a turn after this much work. */
const TURN_MS = 20;

async function toBlob(pieces: Iterable<string>): Promise<Blob> {
  const blobs: Blob[] = [];
  let turn = { start: performance.now(), pieces: [] as string[] };
  for (const piece of pieces) {
    turn.pieces.push(piece);
    if (performance.now() - turn.start < TURN_MS) continue;
    blobs.push(new Blob(turn.pieces));
    await new Promise((resolve) => setTimeout(resolve));
    turn = { start: performance.now(), pieces: [] };
  }
  return new Blob([...blobs, ...turn.pieces], { type: 'text/csv;charset=utf-8' });
}

interface CsvButtonProps<S> {
  of: string;
  /** Those of every page. */
  charts: () => ChartSpec<S>[];
  data: ChartData<S>;
  disabled: boolean;
}

export function CsvButton<S extends Timed>(props: CsvButtonProps<S>): ReactNode {
  const { of, charts, data, disabled } = props;
  const save = useMutation({
    async mutationFn() {
      const name = `${data.source} ${of}${data.simulated ? ' simulated' : ''}`;
      download(name, 'csv', await toBlob(csvPieces(charts(), data)));
    },
    gcTime: 0,
  });
  const title = `Export the rates of the ${of} as CSV`;
  useCommands(() => [!disabled && { title, group: 'Charts', run: () => save.mutate() }]);
  return (
    <>
      {save.error && (
        <span role="alert" title={save.error.message} className="truncate text-xs text-bad">
          The export failed
        </span>
      )}
      <Button
        look="quiet"
        icon={Download}
        title={title}
        className="px-1.5!"
        disabled={disabled}
        busy={save.isPending}
        onClick={() => save.mutate()}
      >
        <span className="max-xl:sr-only">CSV</span>
      </Button>
    </>
  );
}

import { useState } from 'react';
import type { Diagnostic } from '@/lib/common/diagnostic';
import type { Drawing } from '@/lib/topology/edit/drawing';
import { importTopology } from '@/lib/topology/import';
import { hasPlaces, placed, type Layout } from './arrange';
import type { Commands } from './commands';
import { useArranger } from './use-arranger';

/** What an edit had to say. */
export interface Report {
  title: string;
  diagnostics: Diagnostic[];
}

export interface LongEdits {
  isBusy: boolean;
  stop(): void;
  arrange(layout: Layout): void;
  /** Takes a topology in any format that Merlin reads. */
  paste(text: string): void;
  report: Report | undefined;
  closeReport(): void;
}

const NOT_PASTED = 'Nothing was pasted';

/** The edits that may take a while, or fail. Each lands on the drawing as it is by then. */
export function useLongEdits(drawing: Drawing, commands: Commands): LongEdits {
  const [report, setReport] = useState<Report>();
  const [read, setRead] = useState<Diagnostic[]>([]);

  function insert(copy: Drawing, said: Diagnostic[]): void {
    const diagnostics = [...said, ...commands.paste(copy)];
    if (diagnostics.length > 0) setReport({ title: 'The paste assumed this', diagnostics });
  }

  const arranger = useArranger(({ answer, failure = '' }, { layout }) => {
    if (!answer) {
      const title = layout ? 'Nothing was moved' : NOT_PASTED;
      setReport({ title, diagnostics: [{ severity: 'error', message: failure }] });
    } else if (layout) commands.moveAsIn(answer);
    else insert(answer, read);
  });

  function paste(text: string): void {
    const { topology, diagnostics } = importTopology(text, { isPart: true });
    setReport(topology ? undefined : { title: NOT_PASTED, diagnostics });
    if (!topology) return;
    if (hasPlaces(topology)) return insert(placed(topology), diagnostics);
    setRead(diagnostics);
    arranger.start({ drawing: topology });
  }

  return {
    isBusy: arranger.isBusy,
    stop: arranger.stop,
    arrange: (layout) => arranger.start({ drawing, layout }),
    paste,
    report,
    closeReport: () => setReport(undefined),
  };
}

import dynamic from 'next/dynamic';
import { useEffect, type ReactNode, type Ref } from 'react';
import { hasErrors } from '@/lib/common/diagnostic';
import { useCommands } from '@/components/palette/use-commands';
import { Dialog } from '@/components/ui/dialog';
import { useCursorSelection } from '../use-cursor-selection';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import type { EditorHandle } from './policy-editor';
import { PolicyPane } from './policy-pane';
import { StatementCard } from './statement-card';

const NoHistory = (): ReactNode => (
  <Dialog
    title="The history did not load"
    description="Check that Merlin is still running, and reload the page."
    onClose={() => select({ revision: undefined })}
  >
    {null}
  </Dialog>
);
const HistoryDialog = dynamic(
  () =>
    import('./history/history-dialog').then(
      (loaded) => loaded.HistoryDialog,
      () => NoHistory,
    ),
  { loading: () => null },
);

export function WorkbenchEditor({ ref }: { ref: Ref<EditorHandle> }): ReactNode {
  const { draft, draftState, problems, compiler, statement, topology, feed } = useWorkbench();
  const onCursor = useCursorSelection(compiler.current?.report?.statements, statement?.report);
  const { revision } = useSelection();
  const openHistory = (): void => select({ revision: `${draftState.base.revision}` });
  useCommands(() => [{ title: 'Show the policy’s history', group: 'Policy', run: openHistory }]);

  const sound = problems.current && !hasErrors(problems.diagnostics) ? draftState.text : undefined;
  useEffect(() => {
    if (sound !== undefined) draft.approve(sound);
  }, [draft, sound]);
  useEffect(() => {
    if (!feed.lost && draft.snapshot().status === 'failed') void draft.save();
  }, [draft, feed.lost]);

  return (
    <>
      <PolicyPane
        ref={ref}
        draft={draft}
        state={draftState}
        diagnostics={problems.current ? problems.diagnostics : undefined}
        marked={compiler.current?.id === compiler.plan?.id ? statement?.report : undefined}
        topology={topology}
        describe={(name) => <StatementCard name={name} />}
        onCursor={onCursor}
        onHistory={openHistory}
      />
      {revision !== undefined && <HistoryDialog revision={revision} />}
    </>
  );
}

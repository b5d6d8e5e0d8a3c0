import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { Equal, FileQuestion, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { policyApi } from '@/components/client/policy-api';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { select } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { PolicyText } from '../policy-text';
import { PolicyDiff } from './policy-diff';
import { RevisionList } from './revision-list';

const SHOWN = [
  ['made', 'What it changed'],
  ['restoring', 'What restoring changes'],
  ['whole', 'Whole text'],
] as const;
type Shown = (typeof SHOWN)[number][0];

const close = (): void => select({ revision: undefined });

/** Before the first revision there was no text. */
function useText(revision: number | undefined): UseQueryResult<string> {
  const { id } = useWorkbench().network;
  return useQuery({
    queryKey: ['policy', id, revision],
    queryFn: async () => (revision === 0 ? '' : (await policyApi.read(id, revision)).text),
    enabled: revision !== undefined,
    staleTime: Infinity,
    gcTime: 30_000,
  });
}

function Comparison({ revision, shown }: { revision: number; shown: Shown }): ReactNode {
  const { text } = useWorkbench().draftState;
  const own = useText(revision);
  const previous = useText(shown === 'made' ? revision - 1 : undefined);
  const failed = [own, previous].find(({ isError }) => isError);
  if (failed)
    return (
      <Failed title="The revision did not load" error={failed.error!} retry={failed.refetch} />
    );
  const before = shown === 'made' ? previous.data : text;
  if (own.data === undefined || before === undefined)
    return <Loading>Loading the revision</Loading>;
  if (shown === 'whole' || (shown === 'made' && revision === 1))
    return <PolicyText label="Whole text" text={own.data} />;
  if (before === own.data) return <Empty icon={Equal} title="The editor holds this same text" />;
  return <PolicyDiff before={before} after={own.data} />;
}

function Restore({ revision }: { revision: number | undefined }): ReactNode {
  const { draft, draftState } = useWorkbench();
  const { data: text } = useText(revision);
  async function restore(): Promise<void> {
    close();
    // What was typed last gets its revision too.
    await draft.save();
    draft.edit(text!);
    await draft.save();
  }
  return (
    <Button
      look="primary"
      icon={Undo2}
      disabled={text === undefined || text === draftState.text}
      onClick={restore}
    >
      Restore revision {revision}
    </Button>
  );
}

/** `revision` is as the address has it. */
export function HistoryDialog({ revision }: { revision: string }): ReactNode {
  const { network, draftState } = useWorkbench();
  const mayChange = useMayChangeNetworks();
  const [shown, setShown] = useState<Shown>('made');
  const newest = Math.max(network.policy.revision, draftState.base.revision);
  const selected = /^[1-9]\d*$/.test(revision) && +revision <= newest ? +revision : undefined;
  return (
    <Dialog
      wide
      title="History"
      description="Each pause in typing saves a revision."
      onClose={close}
    >
      <div className="grid h-[min(34rem,calc(100dvh-13rem))] grid-cols-[18rem_minmax(0,1fr)] grid-rows-1 border-t">
        <div className="overflow-y-auto border-r">
          <RevisionList selected={selected} />
        </div>
        {selected === undefined ? (
          <Empty icon={FileQuestion} title="There is no such revision">
            The newest is revision {newest}.
          </Empty>
        ) : (
          <section aria-label={`Revision ${selected}`} className="flex flex-col">
            <PaneBar>
              <h3 className="flex-1 truncate text-sm font-medium figures">Revision {selected}</h3>
              <Segmented label="Show" choices={SHOWN} value={shown} onChange={setShown} />
            </PaneBar>
            <Comparison revision={selected} shown={shown} />
          </section>
        )}
      </div>
      {mayChange && (
        <DialogActions>
          <p className="flex-1 text-sm text-muted">
            Restoring saves the text as a new revision, and deploys nothing.
          </p>
          <Restore revision={selected} />
        </DialogActions>
      )}
    </Dialog>
  );
}

import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import { policyApi } from '@/components/client/policy-api';
import { networkKey } from '@/components/client/queries';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Moment } from '@/components/ui/moment';
import { Failed, Loading } from '@/components/ui/states';
import { useSlices } from '../../deploy/history/use-slices';
import { select } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';

/** Radio buttons, so that the arrow keys step through the changes. */
export function RevisionList({ selected }: { selected: number | undefined }): ReactNode {
  const { id, live } = useWorkbench().network;
  const { items, error, retry, older } = useSlices([...networkKey(id), 'revisions'], (cursor) =>
    policyApi.revisions(id, cursor),
  );
  if (!items && error) return <Failed title="The list did not load" error={error} retry={retry} />;
  if (!items) return <Loading>Loading the revisions</Loading>;
  return (
    <>
      <div role="radiogroup" aria-label="Revisions">
        {items.map(({ revision, author, createdAt, deployed }) => (
          <label
            key={revision}
            className="relative block border-b px-5 py-2 text-sm -outline-offset-2 outline-accent hover:bg-hover has-checked:bg-accent-wash has-checked:shadow-[inset_2px_0_var(--accent)] has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name="revision"
              checked={revision === selected}
              onChange={() => select({ revision: `${revision}` })}
              className="absolute inset-0 size-full cursor-pointer appearance-none outline-none"
            />
            <span className="flex items-center justify-between gap-2">
              <span className="font-medium figures">Revision {revision}</span>{' '}
              {revision === live?.policyRevision ? (
                <span className="flex items-center gap-1.5 text-xs font-medium">
                  <LiveDot /> Running on {PLACES[live.target]}
                </span>
              ) : (
                deployed && <Badge>Ran earlier</Badge>
              )}
            </span>{' '}
            <span className="flex justify-between gap-2 text-xs text-muted">
              <span className="truncate">{author ?? 'Author not recorded'}</span>{' '}
              <Moment at={createdAt} />
            </span>
          </label>
        ))}
      </div>
      {older}
    </>
  );
}

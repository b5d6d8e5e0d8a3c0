import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceProgress as Device } from '@/lib/api/deployments';
import type { Preview } from '@/lib/api/planning';
import { formatCount, listOf } from '@/lib/common/words';
import { nameLinks } from '@/lib/deploy/failures';
import type { Topology } from '@/lib/topology/model';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Notice } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';
import { DeviceChanges } from '../device-changes';
import { DeviceProgress } from '../history/device-progress';
import { ClassChanges, Counts } from './class-changes';

function cautionsOf(preview: Preview, topology: Topology): string[] {
  const { rebuilds, downLinks, interrupted, overLimit } = preview;
  const over = overLimit.map(
    ({ node, kind, needs, limit }) =>
      `${node} (${formatCount(needs)} ${kind}, of at most ${formatCount(limit)})`,
  );
  return [
    rebuilds && 'The topology has changed, so the network is built anew.',
    downLinks.length > 0 && `It is planned around what is down: ${nameLinks(topology, downLinks)}.`,
    interrupted.length > 0 &&
      `Packets are lost for a moment where a host gains or loses its bridge: ${listOf(interrupted)}.`,
    over.length > 0 && `Both versions together pass the limit of ${listOf(over)}.`,
  ].filter((caution) => caution !== false);
}

function Foreseen({ devices }: Pick<Preview, 'devices'>): ReactNode {
  const page = usePage(devices, 50);
  return (
    <>
      <Table label="Changes by device" columns={[['Device', 'w-1/4'], ['Changes']]}>
        {page.items.map(({ node, changes }) => (
          <tr key={node} className={ROW}>
            <th scope="row" className="font-medium">
              {node}
            </th>
            <td>
              <DeviceChanges changes={changes} />
            </td>
          </tr>
        ))}
      </Table>
      <Pager page={page} of="devices" />
    </>
  );
}

interface PreviewBodyProps {
  preview: Preview;
  topology: Topology;
  /** Once the rollout has begun, it takes the place of the devices that were foreseen. */
  progress?: Device[];
}

export function PreviewBody({ preview, topology, progress = [] }: PreviewBodyProps): ReactNode {
  const { devices, counts, statements } = preview;
  if (devices.length === 0 && progress.length === 0) {
    return (
      <Empty icon={CircleCheck} title="Nothing to send">
        The devices already do what this revision says. Deploying only records it as the one that is
        running.
      </Empty>
    );
  }
  return (
    <>
      <p
        role="status"
        aria-label="Summary"
        className="flex flex-wrap items-center gap-1.5 px-5 py-2.5 text-sm"
      >
        <span className="mr-0.5 font-medium">
          {statements.length > 0 ? 'Traffic classes' : 'Only the devices change'}
        </span>
        <Counts counts={counts} />
      </p>
      {cautionsOf(preview, topology).map((caution) => (
        <Notice key={caution} severity="warning" className="border-t px-5">
          {caution}
        </Notice>
      ))}
      <div className="grid min-h-32 flex-1 grid-cols-[9fr_11fr] grid-rows-1 border-t *:overflow-y-auto *:px-2">
        <div className="border-r">
          <ClassChanges changes={preview} />
        </div>
        <div tabIndex={0}>
          {progress.length > 0 ? (
            <DeviceProgress devices={progress} />
          ) : (
            <Foreseen devices={devices} />
          )}
        </div>
      </div>
    </>
  );
}

import type { ReactNode } from 'react';
import type { DeviceProgress as Device } from '@/lib/api/deployments';
import type { Stage } from '@/lib/update/stages';
import { Pager, usePage } from '@/components/ui/pager';
import { SeverityIcon } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';
import { DeviceChanges } from '../device-changes';

const STAGES: Record<Stage, [reached: number, words: string]> = {
  old: [0, 'Old version'],
  prepared: [1, 'Both versions'],
  switched: [2, 'Switched over'],
  new: [3, 'New version'],
};

function Track({ device: { stage, error } }: { device: Device }): ReactNode {
  const [reached, words] = STAGES[stage];
  return (
    <span className="flex items-center gap-2">
      <span aria-hidden className="flex gap-0.5">
        {[1, 2, 3].map((step) => (
          <span
            key={step}
            className={`h-1.5 w-4 rounded-full transition-colors ${step > reached ? 'bg-line' : error ? 'bg-bad' : 'bg-accent'}`}
          />
        ))}
      </span>
      {words}
    </span>
  );
}

/** Devices with a fault come first. */
export function DeviceProgress({ devices }: { devices: Device[] }): ReactNode {
  const faultsFirst = devices.toSorted((a, b) => Number(!a.error) - Number(!b.error));
  const page = usePage(faultsFirst, 50);
  return (
    <>
      <Table
        label="Progress by device"
        columns={[['Device', 'w-1/5'], ['Reached', 'w-44'], ['Changes']]}
      >
        {page.items.map((device) => (
          <tr key={device.node} className={ROW}>
            <th scope="row" className="font-medium">
              {device.node}
            </th>
            <td>
              <Track device={device} />
            </td>
            <td>
              {device.error && (
                <p className="flex gap-1.5 whitespace-pre-line text-bad">
                  <SeverityIcon severity="error" /> {device.error}
                </p>
              )}
              <DeviceChanges changes={device.changes} />
            </td>
          </tr>
        ))}
      </Table>
      <Pager page={page} of="devices" />
    </>
  );
}

import { CircleHelp } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';

export function LabNeeds({ needs }: { needs: string[] }): ReactNode {
  return (
    <Notice severity="notice" className="rounded-md text-left">
      The lab cannot run on this machine. It would need:
      <ul aria-label="What the lab needs" className="list-disc pl-4 text-muted">
        {needs.map((need) => (
          <li key={need}>{need}</li>
        ))}
      </ul>
    </Notice>
  );
}

export function TargetHelp({ labNeeds }: { labNeeds: string[] | undefined }): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <IconButton icon={CircleHelp} label="About the targets" />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="About the targets"
          sideOffset={8}
          collisionPadding={12}
          className="z-30 grid w-88 gap-3 rounded-lg border bg-panel p-4 text-sm shadow-xl outline-none"
        >
          <p className="text-muted">
            <b className="block font-semibold text-ink">Simulator</b>
            Runs the compiled rules and a model of the queues, at any link speed. No packet is sent.
          </p>
          <p className="text-muted">
            <b className="block font-semibold text-ink">Lab</b>
            Sends real packets through Open vSwitch, in private namespaces on the server. One
            machine forwards a few hundred Mbps in all, so keep the rates low.
          </p>
          {labNeeds && <LabNeeds needs={labNeeds} />}
          <p className="text-muted">
            <b className="block font-semibold text-ink">Live</b>
            Programs your own switches and hosts, through an agent on each machine. The Agents tab
            enrols them.
          </p>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

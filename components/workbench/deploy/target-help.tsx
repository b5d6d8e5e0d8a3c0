import { CircleHelp, TriangleAlert } from 'lucide-react';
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

interface TargetHelpProps {
  labNeeds: string[] | undefined;
  /** What is amiss with the chosen target. A narrow bar has no other room for it. */
  caution: string | undefined;
}

export function TargetHelp({ labNeeds, caution }: TargetHelpProps): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <IconButton
          icon={caution ? TriangleAlert : CircleHelp}
          label="About the targets"
          style={caution ? { color: 'var(--warn)' } : undefined}
        />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="About the targets"
          sideOffset={8}
          collisionPadding={12}
          className="z-50 grid w-88 gap-3 rounded-lg border bg-panel p-4 text-sm shadow-xl outline-none"
        >
          {caution && (
            <Notice severity="warning" className="rounded-md">
              {caution}
            </Notice>
          )}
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
            Programs your own switches and hosts, through an agent on each machine. Enrol them under
            Deployments, in Agents.
          </p>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

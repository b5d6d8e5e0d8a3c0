import { useRef, useState, type ReactNode } from 'react';
import type { NewAgent } from '@/lib/api/agents';
import { listOf } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { Button } from '@/components/ui/button';
import { CopyButton } from '@/components/ui/copy-button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';
import { agentCommand } from './agent-command';
import { formatMoment } from './agent-state';

interface TokenDialogProps {
  made: NewAgent;
  hasEnrolled: boolean;
  topology: Topology;
  onClose: () => void;
}

export function TokenDialog({ made, hasEnrolled, topology, onClose }: TokenDialogProps): ReactNode {
  const { nodes, expiresAt } = made.agent;
  const [server, setServer] = useState(location.origin);
  const box = useRef<HTMLTextAreaElement>(null);
  const command = agentCommand(server.trim(), made.token, nodes, topology);

  return (
    <Dialog
      wide
      title={`Start the agent of ${listOf(nodes)}`}
      description={`The token is shown only now. It works once, until ${formatMoment(expiresAt)}.`}
      onClose={onClose}
    >
      <div className="grid gap-3 px-5 pb-5">
        <Field label="The address at which that machine reaches this server">
          <Input value={server} onChange={(event) => setServer(event.target.value)} />
        </Field>
        <Field label="Run this there as root, with the machine's own names after each =">
          <textarea
            ref={box}
            readOnly
            value={command}
            rows={Math.min(nodes.length + 2, 12)}
            className="w-full resize-none rounded-md border bg-canvas p-3 font-mono text-sm"
          />
        </Field>
      </div>
      {!server.trim().startsWith('https://') && (
        <Notice severity="notice" className="px-5">
          An agent on another machine needs an https:// address, or --insecure.
        </Notice>
      )}
      <DialogActions>
        <p role="status" className="mr-auto self-center text-sm text-muted">
          {hasEnrolled ? 'The agent has enrolled.' : 'Waiting for the agent…'}
        </p>
        <Button onClick={onClose}>Done</Button>
        <CopyButton text={command} box={box}>
          Copy the command
        </CopyButton>
      </DialogActions>
    </Dialog>
  );
}

import { useRef, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { CopyButton } from '@/components/ui/copy-button';
import { Dialog, DialogActions } from '@/components/ui/dialog';

export interface Secret {
  title: string;
  description: string;
  kind: 'link' | 'key';
  text: string;
}

/** Shows what the server keeps only as a hash. */
export function SecretDialog(props: Secret & { onClose: () => void }): ReactNode {
  const { title, description, kind, text, onClose } = props;
  const box = useRef<HTMLTextAreaElement>(null);
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      <div className="px-5 pb-4">
        <textarea
          ref={box}
          readOnly
          aria-label={`The ${kind}`}
          value={text}
          rows={2}
          className="w-full resize-none rounded-md border bg-canvas p-3 font-mono text-sm break-all"
        />
      </div>
      <DialogActions>
        <p className="mr-auto text-sm text-muted">It is shown only now.</p>
        <Button onClick={onClose}>Done</Button>
        <CopyButton text={text} box={box}>{`Copy the ${kind}`}</CopyButton>
      </DialogActions>
    </Dialog>
  );
}

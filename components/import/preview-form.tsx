import type { ReactNode } from 'react';
import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { Button, Spinner } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { DialogActions } from '@/components/ui/dialog';

interface PreviewFormProps {
  preview: ReactNode;
  fields: ReactNode;
  messages: ReactNode;
  /** Above the buttons, across the dialog. */
  notice?: ReactNode;
  summary: ReactNode;
  /** The preview is not yet of what the fields say. */
  pending: boolean;
  action: string;
  busy?: boolean;
  /** Absent while there is nothing to submit. */
  onSubmit: (() => void) | undefined;
  onClose: () => void;
}

/** The body of a wide dialog: what will be made, beside its settings and its messages. */
export function PreviewForm(props: PreviewFormProps): ReactNode {
  const { preview, fields, messages, notice, summary, pending, action, busy, onClose } = props;
  const submit = pending ? undefined : props.onSubmit;
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        submit?.();
      }}
    >
      <div className="grid h-[min(34rem,65dvh)] grid-cols-[minmax(0,1fr)_22rem] grid-rows-1 border-t">
        <div className="flex flex-col overflow-y-auto border-l [grid-area:1/2]">
          <div className="grid gap-3 px-5 py-4">{fields}</div>
          <div className="border-t p-2 empty:hidden">{messages}</div>
        </div>
        <div className="bg-canvas [grid-area:1/1]">{preview}</div>
      </div>
      {notice}
      <DialogActions>
        <p className="flex min-w-0 flex-1 items-center gap-2 text-sm text-muted figures">
          {summary} {pending && <Spinner />}
        </p>
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" look="primary" disabled={!submit} busy={busy}>
          {action}
        </Button>
      </DialogActions>
    </form>
  );
}

interface MessagesProps {
  title: string;
  diagnostics: Diagnostic[];
}

export function Messages({ title, diagnostics }: MessagesProps): ReactNode {
  return (
    <div className="pb-2">
      <h3 className="px-3 py-1 text-xs font-medium text-muted">{title}</h3>
      <DiagnosticList label={title} diagnostics={diagnostics} />
    </div>
  );
}

/** What a reader had to say about its input. */
export function Assumptions({ diagnostics }: Pick<MessagesProps, 'diagnostics'>): ReactNode {
  const title = hasErrors(diagnostics)
    ? 'What is wrong'
    : diagnostics.length > 0
      ? 'What was assumed'
      : 'Nothing had to be assumed';
  return <Messages title={title} diagnostics={diagnostics} />;
}

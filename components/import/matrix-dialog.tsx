import { FileX, Grid3x3 } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { hasErrors } from '@/lib/common/diagnostic';
import type { Topology } from '@/lib/topology/model';
import { Badge } from '@/components/ui/badge';
import { Dialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { plural } from '@/components/ui/format';
import { Empty, Loading, Notice } from '@/components/ui/states';
import { PolicyText } from '@/components/workbench/editor/policy-text';
import { FormatBadge } from './format-badge';
import type { Joining } from './join-policies';
import type { MatrixPreview, MatrixRequest } from './matrix.worker';
import { Assumptions, Messages, PreviewForm } from './preview-form';
import { isBlank, type Source } from './source';
import { SourcePane } from './source-pane';
import { useWorker } from './use-worker';

const JOININGS: [Joining, string, string][] = [
  ['add', 'Keep it in force', 'The guarantees go after its exceptions.'],
  ['replace', 'Keep it as comments', 'It stops applying, and all traffic is let through.'],
];

const startReader = (): Worker => new Worker(new URL('./matrix.worker.ts', import.meta.url));

function exampleFor({ nodes }: Topology): string {
  const [a = 'h1', b = 'h2'] = nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
  return `source,target,demand\n${a},${b},40 Mbps\n${b},${a},10 Mbps`;
}

/** With a decimal point or comma. `1,000` could mean either, so it is neither. */
function parseScale(text: string): number | undefined {
  const scale = /^\s*[1-9]\d*,\d{3}\s*$/.test(text) ? NaN : Number(text.replace(',', '.'));
  return scale > 0 && Number.isFinite(scale) ? scale : undefined;
}

interface MatrixDialogProps {
  topology: Topology;
  /** The text in the editor. */
  present: string;
  onPolicy: (text: string) => void;
  onClose: () => void;
}

export function MatrixDialog(props: MatrixDialogProps): ReactNode {
  const { topology, present, onPolicy, onClose } = props;
  const [source, setSource] = useState<Source>('');
  const [typedScale, setScale] = useState('1');
  const [joining, setJoining] = useState<Joining>('add');
  const scale = parseScale(typedScale);
  const request = useMemo(
    () => (isBlank(source) ? undefined : { source, topology, scale: scale ?? 1, present, joining }),
    [source, topology, scale, present, joining],
  );
  const { answer, failure, pending } = useWorker<MatrixRequest, MatrixPreview>(
    startReader,
    request,
  );
  const policy = answer?.policy;

  function preview(): ReactNode {
    if (policy) {
      return (
        <div className="flex min-h-0 flex-1 flex-col bg-panel">
          <PolicyText label="New policy" text={policy.text} line={policy.line} />
        </div>
      );
    }
    if (!request) {
      return (
        <Empty icon={Grid3x3} title="The new policy shows here">
          SNDlib, Repetita or CSV. The format is found from the content.
        </Empty>
      );
    }
    if (!answer && !failure) return <Loading>Reading the matrix</Loading>;
    return (
      <Empty icon={FileX} title="This matrix cannot be imported">
        {failure ?? 'Mend what is listed.'}
      </Empty>
    );
  }

  return (
    <Dialog
      wide
      title="Import a traffic matrix"
      description="Each demand becomes a guarantee. Undo in the editor takes it all back."
      onClose={onClose}
    >
      <PreviewForm
        preview={
          <SourcePane source={source} onChange={setSource} example={exampleFor(topology)}>
            {preview()}
          </SourcePane>
        }
        fields={
          <>
            <Field label="Scale: each demand is multiplied by this">
              <Input
                inputMode="decimal"
                value={typedScale}
                aria-invalid={!scale}
                onChange={(event) => setScale(event.target.value)}
              />
              {!scale && (
                <span className="text-xs text-bad">Write a number above 0, such as 0.5.</span>
              )}
            </Field>
            <fieldset className="grid gap-1.5">
              <legend className="mb-1 text-xs font-medium text-muted">The present policy</legend>
              {JOININGS.map(([value, title, detail]) => (
                <label key={value} className="flex items-start gap-2 text-sm">
                  <input
                    type="radio"
                    name="joining"
                    checked={joining === value}
                    onChange={() => setJoining(value)}
                    className="mt-0.5 size-3.5 shrink-0 accent-accent"
                  />
                  <span>
                    {title} <span className="block text-muted">{detail}</span>
                  </span>
                </label>
              ))}
            </fieldset>
          </>
        }
        messages={
          answer && (
            <>
              <Assumptions diagnostics={answer.diagnostics} />
              {policy && policy.problems.length > 0 && (
                <Messages title="In the new policy" diagnostics={policy.problems} />
              )}
            </>
          )
        }
        notice={
          policy?.opens && (
            <Notice severity="warning">
              The present policy drops the traffic that it does not name. Between the hosts of each
              demand, that traffic will now get through.
            </Notice>
          )
        }
        summary={
          <>
            <FormatBadge format={answer?.format} /> {policy && plural(policy.added, 'guarantee')}{' '}
            {policy && hasErrors(policy.problems) && (
              <Badge tone="bad">The policy will need mending</Badge>
            )}
          </>
        }
        pending={pending}
        action="Use this policy"
        onSubmit={policy && scale ? () => onPolicy(policy.text) : undefined}
        onClose={onClose}
      />
    </Dialog>
  );
}

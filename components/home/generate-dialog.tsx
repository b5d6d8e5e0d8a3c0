import { CircleAlert } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { GENERATORS, generateTopology } from '@/lib/topology/generate';
import { CapacityField, useCapacity } from '@/components/import/capacity-field';
import { Messages, PreviewForm } from '@/components/import/preview-form';
import { TopologyMap } from '@/components/map/topology-map';
import { Dialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Segmented } from '@/components/ui/segmented';
import { Empty, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { useSettled } from '@/components/ui/use-settled';
import { NameField } from './name-field';
import { starterPolicy } from './starter-policy';
import { useCreateNetwork } from './use-create-network';

const TYPING_PAUSE_MS = 150;
const KINDS = GENERATORS.map(({ kind, title }) => [kind, title] as const);

export function GenerateDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [generator, setGenerator] = useState(GENERATORS[0]);
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [typedName, setName] = useState<string>();
  const capacity = useCapacity();
  const create = useCreateNetwork();
  const name = typedName ?? generator.title;

  const wanted = useMemo(
    () => ({ kind: generator.kind, typed, capacityBps: capacity.bps }),
    [generator, typed, capacity.bps],
  );
  const shown = useSettled(wanted, TYPING_PAUSE_MS);
  const { topology, diagnostics } = useMemo(() => {
    const given = Object.entries(shown.typed).map(([key, text]) => [key, parseFloat(text)]);
    return generateTopology(shown.kind, Object.fromEntries(given), shown.capacityBps);
  }, [shown]);
  const ready = topology && name.trim() !== '' && !capacity.isWrong;

  function choose(kind: string): void {
    setGenerator(GENERATORS.find((each) => each.kind === kind)!);
    setTyped({});
  }

  return (
    <Dialog
      wide
      title="Generate a network"
      description="Addresses and ports are assigned for you. You can redraw it afterwards."
      onClose={onClose}
    >
      <PreviewForm
        preview={
          <div className="flex size-full flex-col">
            <PaneBar>
              <div className="ml-2">
                <Segmented label="Shape" choices={KINDS} value={generator.kind} onChange={choose} />
              </div>
            </PaneBar>
            <div className="min-h-0 flex-1">
              {topology ? (
                <TopologyMap topology={topology} />
              ) : (
                <Empty icon={CircleAlert} title="These numbers make no network">
                  <span role="alert" className="block first-letter:uppercase">
                    {diagnostics[0].message}.
                  </span>
                </Empty>
              )}
            </div>
          </div>
        }
        fields={
          <>
            <NameField name={name} onChange={setName} />
            {generator.parameters.map(({ name: key, title, min, max, step, default: usual }) => (
              <Field key={key} label={`${title} (${min} to ${formatCount(max)})`}>
                <Input
                  type="number"
                  {...{ min, max, step }}
                  value={typed[key] ?? usual}
                  onChange={(event) => setTyped({ ...typed, [key]: event.target.value })}
                />
              </Field>
            ))}
            <CapacityField label="Capacity of each link" capacity={capacity} />
          </>
        }
        messages={
          topology && diagnostics.length > 0 && <Messages title="Note" diagnostics={diagnostics} />
        }
        notice={create.error && <Notice severity="error">{create.error.message}</Notice>}
        summary={topology && formatCounts(countsOf(topology))}
        pending={shown !== wanted}
        action="Create"
        busy={create.isPending || create.isSuccess}
        onSubmit={
          ready
            ? () => create.mutate({ name: name.trim(), topology, policy: starterPolicy(topology) })
            : undefined
        }
        onClose={onClose}
      />
    </Dialog>
  );
}

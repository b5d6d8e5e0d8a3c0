import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FileX } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { parseRate } from '@/lib/common/rates';
import { api } from '@/components/client/api';
import { TopologyMap } from '@/components/map/topology-map';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { NameField } from './name-field';
import { readBase64 } from './read-file';
import { starterPolicy } from './starter-policy';
import { useCreateNetwork } from './use-create-network';

export function ImportDialog({ file, onClose }: { file: File; onClose: () => void }): ReactNode {
  const [name, setName] = useState(file.name.replace(/(?<=.)\.[^.]*$/, ''));
  const [addHosts, setAddHosts] = useState(false);
  const [capacity, setCapacity] = useState('');
  const defaultCapacityBps = parseRate(capacity) || undefined;
  const badCapacity = capacity.trim() !== '' && !defaultCapacityBps;
  const create = useCreateNetwork();

  const preview = useQuery({
    queryKey: ['preview', useId(), addHosts, defaultCapacityBps],
    queryFn: async () =>
      api.preview({ contentBase64: await readBase64(file), addHosts, defaultCapacityBps }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const { topology, format, diagnostics = [] } = preview.data ?? {};
  const counts = topology && countsOf(topology);
  const ready = topology && !preview.isFetching && !badCapacity && name.trim() !== '';

  function picture(): ReactNode {
    if (preview.isError) {
      return <Failed title="The file was not read" error={preview.error} retry={preview.refetch} />;
    }
    if (!preview.data) return <Loading>Reading the file</Loading>;
    if (topology) return <TopologyMap topology={topology} />;
    return (
      <Empty icon={FileX} title="This file cannot be imported">
        Mend what is listed here and choose it again. Merlin reads GraphML, DOT and its own JSON.
      </Empty>
    );
  }

  return (
    <Dialog
      wide
      title={`Import ${file.name}`}
      description="Nothing is saved until you import it."
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (ready)
            create.mutate({ name: name.trim(), topology, policy: starterPolicy(topology) });
        }}
      >
        <div className="grid h-[min(31rem,65dvh)] grid-cols-[minmax(0,1fr)_23rem] grid-rows-1 border-t">
          <div className="border-r bg-canvas">{picture()}</div>
          <div className="flex flex-col">
            <div className="grid gap-3 p-3">
              <NameField name={name} onChange={setName} />
              <Field label="Capacity of links that state none">
                <Input
                  value={capacity}
                  placeholder="1 Gbps"
                  aria-invalid={badCapacity}
                  onChange={(event) => setCapacity(event.target.value)}
                />
                {badCapacity && (
                  <span className="text-xs text-bad">Write a rate, such as 100 Mbps.</span>
                )}
              </Field>
              <label className="flex items-start gap-2 text-sm">
                <input
                  type="checkbox"
                  checked={addHosts}
                  onChange={(event) => setAddHosts(event.target.checked)}
                  className="mt-0.5 size-3.5 shrink-0 accent-accent"
                />
                <span>
                  Add a host to each switch that has none{' '}
                  {counts?.hosts === 0 && (
                    <>
                      <Badge tone="accent">Suggested</Badge>
                      <span className="block text-muted">
                        This file has no hosts, and traffic runs between hosts.
                      </span>
                    </>
                  )}
                </span>
              </label>
            </div>
            <div className="min-h-0 flex-1 overflow-y-auto border-t py-1.5">
              {preview.data && (
                <h3 className="px-3 py-1 text-xs font-medium text-muted">
                  {!topology
                    ? 'What is wrong'
                    : diagnostics.length
                      ? 'What was assumed'
                      : 'Nothing had to be assumed'}
                </h3>
              )}
              <DiagnosticList label="Messages about the file" diagnostics={diagnostics} />
            </div>
          </div>
        </div>
        {create.error && <Notice severity="error">{create.error.message}</Notice>}
        <DialogActions>
          <p className="flex flex-1 items-center gap-2 text-sm text-muted figures">
            {format && <Badge>{format}</Badge>} {counts && formatCounts(counts)}
          </p>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            look="primary"
            disabled={!ready}
            busy={create.isPending || create.isSuccess}
          >
            Import
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

import { FileUp, FileX } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Topology } from '@/lib/topology/model';
import { TopologyMap } from '@/components/map/topology-map';
import { Badge } from '@/components/ui/badge';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Empty, Loading } from '@/components/ui/states';
import { CapacityField, useCapacity } from './capacity-field';
import { FormatBadge } from './format-badge';
import { Assumptions, PreviewForm } from './preview-form';
import type { ReadAnswer, ReadRequest } from './read.worker';
import { isBlank, type Source } from './source';
import { SourcePane } from './source-pane';
import { useWorker } from './use-worker';

export const TOPOLOGY_FORMATS =
  'GraphML, GML, DOT, containerlab, MiniEdit, SNDlib, Repetita, CSV or JSON';

const EXAMPLE = 'source,target,capacity\nberlin,paris,10G\nparis,madrid,2.5 Gbps\nmadrid,berlin,1G';

const startReader = (): Worker => new Worker(new URL('./read.worker.ts', import.meta.url));

interface TopologyFormProps {
  source: Source;
  onSource: (source: Source) => void;
  /** Above the fields that say how to read the file. */
  fields?: ReactNode;
  /** What saving this topology would do. */
  effects?: (topology: Topology) => ReactNode;
  notice: ReactNode;
  action: string;
  busy: boolean;
  /** Absent while nothing may be saved. */
  onSave: ((topology: Topology) => void) | undefined;
  onClose: () => void;
}

/** Reads a topology in the browser, and shows it with all that was assumed. */
export function TopologyForm(props: TopologyFormProps): ReactNode {
  const { source, onSource, fields, effects, onSave, ...form } = props;
  const [addHosts, setAddHosts] = useState<boolean>();
  const capacity = useCapacity();
  const request = useMemo(
    () => (isBlank(source) ? undefined : { source, addHosts, defaultCapacityBps: capacity.bps }),
    [source, addHosts, capacity.bps],
  );
  const { answer, failure, pending } = useWorker<ReadRequest, ReadAnswer>(startReader, request);
  const { topology, format } = answer ?? {};
  const counts = topology && countsOf(topology);

  // The map's code loads while the file is read.
  useEffect(() => void import('@/components/map/map-graph').catch(() => {}), []);

  function picture(): ReactNode {
    if (topology) return <TopologyMap topology={topology} />;
    if (!request) {
      return (
        <Empty icon={FileUp} title="The map shows here">
          {TOPOLOGY_FORMATS}. The format is found from the content.
        </Empty>
      );
    }
    if (!answer && !failure) return <Loading>Reading the topology</Loading>;
    const what = typeof source === 'string' ? 'text' : 'file';
    return (
      <Empty icon={FileX} title={`This ${what} cannot be imported`}>
        {failure ??
          (what === 'file'
            ? 'Mend what is listed, and choose it again.'
            : 'Mend it above, and the map follows.')}
      </Empty>
    );
  }

  return (
    <PreviewForm
      {...form}
      pending={pending}
      onSubmit={topology && onSave && !capacity.isWrong ? () => onSave(topology) : undefined}
      preview={
        <SourcePane source={source} onChange={onSource} example={EXAMPLE}>
          {picture()}
        </SourcePane>
      }
      fields={
        <>
          {fields}
          <CapacityField label="Capacity of links that state none" capacity={capacity} />
          <label className="flex items-start gap-2 text-sm">
            <input
              type="checkbox"
              checked={addHosts ?? answer?.addHosts ?? false}
              onChange={(event) => setAddHosts(event.target.checked)}
              className="mt-0.5 size-3.5 shrink-0 accent-accent"
            />
            <span>
              Add a host to each switch that has none
              {counts?.hosts === 0 && (
                <span className="mt-0.5 block text-muted">
                  <Badge tone="accent">Suggested</Badge> Traffic runs between hosts.
                </span>
              )}
            </span>
          </label>
        </>
      }
      messages={
        <>
          {topology && effects?.(topology)}
          {answer && <Assumptions diagnostics={answer.diagnostics} />}
        </>
      }
      summary={
        <>
          <FormatBadge format={format} /> {counts && formatCounts(counts)}
        </>
      }
    />
  );
}

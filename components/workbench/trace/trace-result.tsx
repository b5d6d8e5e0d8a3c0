import { CircleCheck, CircleX, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { TraceSubject } from '@/lib/api/trace';
import { capitalized, listOf } from '@/lib/common/words';
import type { TraceReport } from '@/lib/deploy/trace/report';
import type { Topology } from '@/lib/topology/model';
import type { Spotlight } from '@/components/map/marks';
import { useCommands } from '@/components/palette/use-commands';
import { LiveDot } from '@/components/ui/badge';
import { plural } from '@/components/ui/format';
import { Notice } from '@/components/ui/states';
import { useSelection } from '../use-selection';
import { useShowOnMap } from '../use-spotlight';
import { useWorkbench } from '../use-workbench';
import { HopDetail } from './hop-detail';
import { HopStrip } from './hop-strip';
import { chooseHop, readHop } from './trace-address';

interface TraceResultProps {
  subject: TraceSubject;
  trace: TraceReport;
  topology: Topology;
}

/** The way so far, up to the link that the hop sends the packet into. */
function spotlightOf({ hops }: TraceReport, current: number, isDropped: boolean): Spotlight {
  const crossing = hops.slice(0, Math.min(current + 1, hops.length - 1));
  return {
    nodes: [hops[current].node],
    hops: crossing.flatMap(({ node, out }) => (out ? { link: out.link, from: node } : [])),
    droppedAt: isDropped ? hops.at(-1)!.node : undefined,
  };
}

function Revision({
  subject: { policyRevision, deployment },
}: {
  subject: TraceSubject;
}): ReactNode {
  const down = deployment?.downLinks.length ?? 0;
  return (
    <p className="flex shrink-0 items-center gap-2 text-muted">
      {deployment && <LiveDot />}
      Revision {policyRevision},{' '}
      {deployment ? `as it runs on ${PLACES[deployment.target]}` : 'not deployed'}
      {down > 0 && ` with ${plural(down, 'link')} down`}
    </p>
  );
}

/** What may make the devices treat the packet otherwise, or keeps it off the map. */
function useCaveats({ subject, trace }: TraceResultProps, isOnMap: boolean): string[] {
  const { devices } = useWorkbench().network;
  const astray = new Set(
    [...devices.behind, ...(devices.drift?.nodes ?? [])].map(({ node }) => node),
  );
  const unsure = subject.deployment
    ? [...new Set(trace.path)].filter((node) => astray.has(node))
    : [];
  return [
    unsure.length > 0 && `${listOf(unsure)} may not hold these rules: see Deployments.`,
    !subject.deployment &&
      devices.downLinks.length > 0 &&
      'This trace takes every link to be up. Deploy would plan around those that are down.',
    !isOnMap && 'The topology has changed since, so the map does not show this trace.',
  ].filter((caveat) => caveat !== false);
}

export function TraceResult(props: TraceResultProps): ReactNode {
  const { subject, trace, topology } = props;
  const { hops, delivered, reason, statement } = trace;
  const current = readHop(useSelection().hop, hops.length, delivered);
  const isDropped = !!reason?.startsWith('dropped');
  const isOnMap = subject.topologyRevision === useWorkbench().network.topology.revision;
  const caveats = useCaveats(props, isOnMap);
  useShowOnMap(isOnMap ? spotlightOf(trace, current, isDropped) : undefined);
  useCommands(() => [
    current < hops.length - 1 && {
      group: 'Trace',
      title: 'Go to the next hop',
      run: () => chooseHop(current + 1),
    },
    current > 0 && {
      group: 'Trace',
      title: 'Go to the previous hop',
      run: () => chooseHop(current - 1),
    },
  ]);
  const [Icon, tone] = delivered
    ? [CircleCheck, 'text-good']
    : isDropped
      ? [CircleX, 'text-bad']
      : [Info, 'text-muted'];

  return (
    <>
      <div
        role="status"
        aria-label="Trace"
        className="flex shrink-0 flex-wrap items-start justify-between gap-x-6 border-b px-3 py-2 text-sm"
      >
        <p className="flex min-w-0 gap-2 wrap-anywhere">
          <Icon aria-hidden size={14} className={`mt-0.5 shrink-0 ${tone}`} />
          <span>
            <b className="font-semibold">
              {reason === null ? `Delivered to ${trace.path.at(-1)}` : capitalized(reason)}
            </b>
            {statement !== null && (
              <span className="text-muted">
                {' · '}statement <span className="font-medium text-ink">{statement}</span>
              </span>
            )}
          </span>
        </p>
        <Revision subject={subject} />
      </div>
      {caveats.length > 0 && (
        <Notice severity="warning" className="border-b">
          {caveats.join(' ')}
        </Notice>
      )}
      <HopStrip trace={trace} topology={topology} current={current} isDropped={isDropped} />
      <HopDetail trace={trace} current={current} />
    </>
  );
}

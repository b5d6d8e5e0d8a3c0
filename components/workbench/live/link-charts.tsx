import { Link2, Unlink } from 'lucide-react';
import { memo, useMemo, type ReactNode } from 'react';
import type { Network, Sample } from '@/lib/api/types';
import type { Link } from '@/lib/topology/model';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { useReplan } from '../failures/use-replan';
import { selectPart } from '../use-selection';
import { ChartGrid } from './chart-grid';
import type { ChartData } from './chart-spec';
import { busyLinks, chartedLinks, linkSpec, type ChartedLink } from './link-spec';
import { TimeRangeChoice } from './time-range';
import type { Running } from './use-running';

/** The map shows the newest topology, in which a running link may have another index, or none. */
function indexIn(links: Link[], link: Link | undefined): number | undefined {
  const index = links.findIndex(
    ({ a, aPort, b }) => a === link?.a && aPort === link.aPort && b === link.b,
  );
  return index < 0 ? undefined : index;
}

interface LinkChartsProps {
  network: Network;
  running: Running;
  data: ChartData<Sample>;
  /** An index into the newest topology's links. */
  picked: number | undefined;
  note: string | undefined;
  toolbar: HTMLElement | null;
}

export const LinkCharts = memo(function LinkCharts(props: LinkChartsProps): ReactNode {
  const { network, running, data, picked, note, toolbar } = props;
  const { id, live, devices } = network;
  const { links } = running.topology;
  const newestLinks = network.topology.topology.links;
  const { reserved } = useReplan(id, live?.replan).data?.report ?? running.compilation.report;
  const subjects = useMemo(() => chartedLinks(links, reserved ?? []), [links, reserved]);
  const mayFail = useMayChangeNetworks() && live?.target !== 'live';
  const set = useAction(networkKey(id), ({ index, up }: { index: number; up: boolean }) =>
    deployApi.setLink(id, index, up),
  );

  function failOrMend({ index, title }: ChartedLink): ReactNode {
    const isCut = devices.cutLinks.includes(index);
    const verb = isCut ? 'Mend' : 'Fail';
    return (
      <Button
        look="quiet"
        icon={isCut ? Link2 : Unlink}
        className="-mr-1.5 h-6! px-1.5!"
        aria-label={`${verb} ${title}`}
        title={`${verb} this link`}
        // Not disabled, which would take the keyboard's focus away.
        onClick={() => set.isPending || set.mutate({ index, up: isCut })}
      >
        {verb}
      </Button>
    );
  }

  const selected = picked === undefined ? undefined : indexIn(links, newestLinks[picked]);
  return (
    <div className="flex min-w-0 flex-col *:last:flex-1">
      {set.error && (
        <Notice severity="error" action={<Button onClick={set.reset}>Dismiss</Button>}>
          {set.error.message}
        </Notice>
      )}
      <ChartGrid
        of="links"
        subjects={subjects}
        specOf={(each) => ({
          ...linkSpec(each),
          fault: devices.downLinks.includes(each.index) ? 'Down' : undefined,
          action: mayFail && failOrMend(each),
          onSelect: () => selectPart({ link: indexIn(newestLinks, each.link) }),
        })}
        busyIn={busyLinks}
        selected={selected?.toString()}
        {...{ data, toolbar }}
      >
        <TimeRangeChoice note={note} />
      </ChartGrid>
    </div>
  );
});

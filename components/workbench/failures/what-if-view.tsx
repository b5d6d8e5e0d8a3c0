import { Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { TopologyMap } from '@/components/map/topology-map';
import { Empty } from '@/components/ui/states';
import { selectPart } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { LinkState } from './link-state';
import { WhatIfReport } from './what-if-report';

/** The report on the editor's plan, beside a map on which a link can be found and failed. */
export function WhatIfView(): ReactNode {
  const { network, topology, compiler, picked, down } = useWorkbench();
  const { plan } = compiler;
  if (!plan) {
    return (
      <Empty icon={Unlink} title="No plan to examine">
        Once the policy compiles, you can see here what each link’s failure would cost.
      </Empty>
    );
  }
  const link = picked.link === undefined ? undefined : topology.links[picked.link];
  return (
    <div className="grid h-full grid-cols-[minmax(0,1fr)_clamp(19rem,30vw,36rem)] grid-rows-1">
      <div className="overflow-y-auto border-r">
        <WhatIfReport
          key={plan.id}
          networkId={network.id}
          plan={plan}
          picked={picked.link}
          onPick={(index) => selectPart({ link: index })}
        />
      </div>
      <section aria-label="Chosen link" className="flex flex-col">
        <div className="min-h-24 border-b pb-3 text-sm">
          <h3 className="truncate px-3 pt-2.5 font-medium">
            {link ? `${link.a} – ${link.b}` : 'No link is chosen'}
          </h3>
          {picked.link === undefined ? (
            <p className="px-3 text-muted">
              Choose one in the report or on the map. On the simulator and the lab, you can then
              fail it and see what happens.
            </p>
          ) : (
            <LinkState key={picked.link} network={network} index={picked.link} />
          )}
        </div>
        <div className="relative min-h-0 flex-1 bg-canvas">
          <TopologyMap topology={topology} link={picked.link} down={down} onPick={selectPart} />
        </div>
      </section>
    </div>
  );
}

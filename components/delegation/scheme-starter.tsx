import { Play, Scale } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import type { SchemeName } from '@/lib/delegation/types';
import { api, type NewFlow } from '@/components/client/api';
import { delegationApi } from '@/components/client/delegation-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/states';
import type { Deployer } from '@/components/workbench/deploy/use-deployer';
import { SCHEMES } from './words';

export interface Starter {
  start(scheme: SchemeName): void;
  /** What it does besides choosing the scheme. */
  also: string;
  disabled: boolean;
  error: Error | null;
}

/** Sets a scheme to work: the network is deployed, and an example's traffic started. */
export function useStarter(network: Network, deployer: Deployer, suggested: NewFlow[]): Starter {
  const { id, live } = network;
  const flows = network.traffic.length === 0 ? suggested : [];
  const owesTraffic = useRef(false);
  const send = useAction(networkKey(id), async () => {
    for (const flow of flows) await api.startTraffic(id, flow);
  });
  const choose = useAction(networkKey(id), async (scheme: SchemeName) => {
    await delegationApi.setStance({ networkId: id, delegationId: null }, { scheme });
    owesTraffic.current = true;
    deployer.deploy();
  });
  const sendOwed = useEffectEvent(() => {
    if (owesTraffic.current) send.mutate();
    owesTraffic.current = false;
  });
  const isLive = live !== null;
  useEffect(() => {
    if (isLive) sendOwed();
  }, [isLive]);

  const steps = [
    `runs the network on ${PLACES[deployer.target ?? 'simulator']}`,
    ...(flows.length > 0 ? ['starts the suggested traffic'] : []),
  ];
  return {
    start: choose.mutate,
    also: `Choosing one here ${steps.join(' and ')}.`,
    disabled: choose.isPending || deployer.blocked !== undefined || !deployer.target,
    error: choose.error ?? send.error,
  };
}

export function SchemeStarter({ starter }: { starter: Starter }): ReactNode {
  const action = (
    <div className="flex gap-2">
      {(['max-min', 'aimd'] as const).map((scheme) => (
        <Button
          key={scheme}
          icon={Play}
          look={scheme === 'max-min' ? 'primary' : 'plain'}
          disabled={starter.disabled}
          onClick={() => starter.start(scheme)}
        >
          {SCHEMES[scheme].name}
        </Button>
      ))}
    </div>
  );
  return (
    <Empty icon={Scale} title="Watch a negotiator at work" action={action}>
      A cap is split evenly among its senders, so what one leaves idle is wasted. A scheme moves it
      to those who need it. {starter.also}
    </Empty>
  );
}

import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import type { Example, Network } from '@/lib/api/types';
import { useCaller } from '@/components/account/caller';
import { api } from '@/components/client/api';
import { networkKey } from '@/components/client/queries';
import { select, type Selection } from '../use-selection';
import { runLaunch, stepsOf, type Step } from './launch';

export interface Launching {
  step: Step;
  /** Why that step failed. */
  error?: Error;
  retry(): void;
  /** Goes to the workbench with the network as it is. */
  leave(): void;
}

/** Where its charts are, with its first path lit on the map. */
function firstSight({ sharing }: Example, { compilation }: Network): Selection {
  return sharing ? { view: 'tenants' } : { statement: compilation?.report?.statements[0]?.name };
}

/** Launches the example while the caller is mounted, and then takes `launch` out of the address. */
export function useLaunch(networkId: string, example: Example): Launching {
  const client = useQueryClient();
  const ownerEmail = useCaller()!.email;
  const [step, setStep] = useState(stepsOf(example)[0]);
  const [error, setError] = useState<Error>();
  const [attempt, setAttempt] = useState(0);
  const queryKey = networkKey(networkId);

  const launch = useEffectEvent(async (signal: AbortSignal, onStep: (step: Step) => void) => {
    await runLaunch({ networkId, example, ownerEmail, signal }, onStep);
    // A workbench that opened on the network as it was would compile it again.
    const network = await api.network(networkId);
    signal.throwIfAborted();
    client.setQueryData(queryKey, network);
    select({ launch: undefined, ...firstSight(example, network) });
  });
  useEffect(() => {
    const controller = new AbortController();
    launch(controller.signal, setStep).catch((failure: Error) => {
      if (!controller.signal.aborted) setError(failure);
    });
    return () => controller.abort();
  }, [attempt]);

  return {
    step,
    error,
    retry() {
      setError(undefined);
      setAttempt(attempt + 1);
    },
    leave() {
      void client.invalidateQueries({ queryKey });
      select({ launch: undefined });
    },
  };
}

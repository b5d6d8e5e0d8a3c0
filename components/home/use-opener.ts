import { useState } from 'react';
import type { Example } from '@/lib/api/types';
import { useCreateNetwork } from './use-create-network';

type Way = 'run' | 'open';

export interface Opener {
  /** Makes a network of the example and goes to it. Does nothing while another is being opened. */
  open(example: Example, way: Way): void;
  /** How it is being opened, or why that failed. */
  stateOf(example: Example): { way?: Way; error?: Error | null };
}

export function useOpener(): Opener {
  const creators = { run: useCreateNetwork('?launch=1'), open: useCreateNetwork() };
  const [last, setLast] = useState<{ id: string; way: Way }>();
  const creator = last && creators[last.way];
  const isBusy = creator?.isPending || creator?.isSuccess;
  return {
    open({ id }, way) {
      if (isBusy) return;
      setLast({ id, way });
      creators[way].mutate({ exampleId: id });
    },
    stateOf({ id }) {
      if (id !== last?.id) return {};
      return isBusy ? { way: last.way } : { error: creator?.error };
    },
  };
}

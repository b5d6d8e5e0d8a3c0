import { useQuery, useQueryClient, type QueryClient } from '@tanstack/react-query';
import { useSettled } from '@/components/ui/use-settled';
import { SILENCE_MS, type Timed } from '@/components/workbench/live/samples';

export interface Pushed<S> {
  /** Undefined until they have loaded. */
  samples?: S[];
  /** The present figures, while samples are arriving. */
  now?: S;
  error: Error | null;
  retry: () => unknown;
}

type Merge<S> = (held: S[], arrived: S[]) => S[];

/** Samples are gathered only for a view that has asked for them. */
export function pushSample<S>(
  client: QueryClient,
  key: string[],
  merge: Merge<S>,
  sample: S,
): void {
  client.setQueryData<S[]>(key, (held) => held && merge(held, [sample]));
}

/** A history that the page's socket adds to, by `pushSample`. Fetching it again fills its gaps. */
export function usePushed<S extends Timed>(
  queryKey: string[],
  merge: Merge<S>,
  fetchHistory: () => Promise<{ samples: S[] }>,
): Pushed<S> {
  const client = useQueryClient();
  const { data, error, refetch } = useQuery({
    queryKey,
    async queryFn() {
      const { samples } = await fetchHistory();
      return merge(client.getQueryData<S[]>(queryKey) ?? [], samples);
    },
    structuralSharing: false,
    staleTime: Infinity,
    gcTime: 0,
  });
  const last = data?.at(-1);
  const isSilent = useSettled(last?.at, SILENCE_MS) === last?.at;
  return { samples: data, now: isSilent ? undefined : last, error, retry: refetch };
}

import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Slice } from '@/components/client/pages';
import { Button } from '@/components/ui/button';

export interface Slices<T> {
  items: T[] | undefined;
  error: Error | null;
  retry: () => unknown;
  /** The button that loads more, while there are more. */
  older: ReactNode;
}

/** A list that the server gives a page at a time, newest first. */
export function useSlices<T>(
  queryKey: string[],
  fetchSlice: (cursor: string | null) => Promise<Slice<T>>,
): Slices<T> {
  const query = useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam }) => fetchSlice(pageParam),
    initialPageParam: null as string | null,
    getNextPageParam: ({ next }) => next,
    gcTime: 0,
  });
  return {
    items: query.data?.pages.flatMap(({ items }) => items),
    error: query.error,
    retry: query.refetch,
    older: query.hasNextPage && (
      <div className="flex justify-center p-2">
        <Button look="quiet" busy={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
          Show older
        </Button>
      </div>
    ),
  };
}

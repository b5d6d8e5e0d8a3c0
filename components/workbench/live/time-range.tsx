import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import type { Sample } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { useCommands } from '@/components/palette/use-commands';
import { Select } from '@/components/ui/fields';
import { select, useSelection } from '../use-selection';
import { HISTORY_MS } from './samples';
import type { Running } from './use-running';

/** In seconds, by their names in the address. */
const RANGES = new Map([
  ['1m', { label: '1 min', seconds: 60 }],
  ['5m', { label: '5 min', seconds: 300 }],
  ['10m', { label: '10 min', seconds: 600 }],
  ['1h', { label: 'hour', seconds: 3600 }],
  ['6h', { label: '6 hours', seconds: 6 * 3600 }],
  ['1d', { label: '24 hours', seconds: 24 * 3600 }],
  ['3d', { label: '3 days', seconds: 72 * 3600 }],
]);

/** The one that is chosen, or else the longest that the figures reach. */
function useRangeName(maxSeconds: number): string {
  const { range = '' } = useSelection();
  const chosen = RANGES.get(range);
  const seconds = Math.min(chosen?.seconds ?? 60, maxSeconds);
  return [...RANGES].findLast(([, each]) => each.seconds <= seconds)![0];
}

export function useRangeSeconds(maxSeconds = Infinity): number {
  return RANGES.get(useRangeName(maxSeconds))!.seconds;
}

export interface TimeRange {
  seconds: number;
  samples: Sample[];
  note?: string;
}

/** The feed holds the last minutes. A longer range is fetched, and again whenever it has a new point. */
export function useTimeRange(running: Running): TimeRange {
  const seconds = useRangeSeconds();
  const { networkId, samples, belongs } = running;
  const isLong = 1000 * seconds > HISTORY_MS;
  // The server's clock, which the browser's may be far from.
  const newestAt = samples.at(-1)?.at;
  const { data, isError } = useQuery({
    queryKey: ['history', networkId, seconds],
    queryFn: () => api.samples(networkId, (newestAt ?? Date.now()) - 1000 * seconds),
    enabled: isLong,
    refetchInterval: ({ state }) => 1000 * Math.max(10, state.data?.stepSeconds ?? 0),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  // The step that has not ended yet comes from the feed, so that the charts keep moving.
  const fetched = useMemo(() => {
    const earlier = data?.samples.filter(belongs);
    const end = earlier?.at(-1)?.at ?? 0;
    return earlier && [...earlier, ...samples.filter(({ at }) => at > end)];
  }, [data, belongs, samples]);
  if (!isLong) return { seconds, samples };
  if (isError) return { seconds, samples, note: 'Earlier rates did not load' };
  if (!data || !fetched) return { seconds, samples, note: 'Loading…' };
  const note = data.stepSeconds > 1 ? `Means of ${data.stepSeconds} s` : undefined;
  return { seconds, samples: fetched, note };
}

interface TimeRangeChoiceProps {
  note?: string;
  /** How far back the figures go. */
  maxSeconds?: number;
}

export function TimeRangeChoice({ note, maxSeconds = Infinity }: TimeRangeChoiceProps): ReactNode {
  const ranges = [...RANGES].filter(([, { seconds }]) => seconds <= maxSeconds);
  useCommands(() =>
    ranges.map(([range, { label }]) => ({
      title: `Chart the last ${label}`,
      group: 'Charts',
      run: () => select({ range }),
    })),
  );
  return (
    <>
      {note && (
        <span title={note} className="w-0 max-w-fit grow truncate text-xs text-muted">
          {note}
        </span>
      )}
      <Select
        aria-label="Time range"
        className="shrink-0"
        value={useRangeName(maxSeconds)}
        onChange={({ target }) => select({ range: target.value })}
      >
        {ranges.map(([name, { label }]) => (
          <option key={name} value={name}>
            Last {label}
          </option>
        ))}
      </Select>
    </>
  );
}

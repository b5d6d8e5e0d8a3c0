import { ChartLine, SearchX } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { clamp } from '@/lib/common/clamp';
import { Input } from '@/components/ui/fields';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import type { ChartData, ChartSpec, Subject } from './chart-spec';
import { CsvButton } from './csv-button';
import { RateChart } from './rate-chart';
import type { Timed } from './samples';

const MIN_CHART = { width: 320, height: 220 };
/** Fewer are found faster by turning pages. */
const MIN_SEARCHED = 13;

/** The keys that have been busy while on show. It only grows, so that charts keep their places. */
function useEverBusy<S>(sample: S | undefined, busyIn?: (sample: S) => string[]): Set<string> {
  const [keys, setKeys] = useState(new Set<string>());
  const busy = useMemo(() => (sample && busyIn ? busyIn(sample) : []), [sample, busyIn]);
  if (busy.every((key) => keys.has(key))) return keys;
  const grown = new Set([...keys, ...busy]);
  setKeys(grown);
  return grown;
}

interface ChartGridProps<S, T> {
  /** What each is a chart of, in the plural. */
  of: string;
  subjects: T[];
  specOf: (subject: T) => ChartSpec<S>;
  /** The keys that carry traffic. Where there is more than a page, they come first. */
  busyIn?: (sample: S) => string[];
  /** A key. The grid turns to its page, unless `follows` is false. */
  selected?: string;
  follows?: boolean;
  /** Charts that are drawn elsewhere, and belong in the CSV file. */
  alsoExported?: ChartSpec<S>[];
  data: ChartData<S>;
  /** Where the controls and the children go. */
  toolbar: HTMLElement | null;
  children?: ReactNode;
}

/** As many charts as fit, and a pager for the rest. */
export function ChartGrid<S extends Timed, T extends Subject>(
  props: ChartGridProps<S, T>,
): ReactNode {
  const { of, subjects, specOf, selected, follows = true, data, toolbar, children } = props;
  const [frame, { width, height }] = useSize();
  const [typed, setTyped] = useState('');
  const isSearched = subjects.length >= MIN_SEARCHED;
  const sought = isSearched ? typed.trim().toLowerCase() : '';
  const fitAcross = Math.max(1, Math.floor(width / MIN_CHART.width));
  const fit = fitAcross * Math.max(1, Math.floor(height / MIN_CHART.height));
  const busy = useEverBusy(data.samples.at(-1), props.busyIn);

  const listed = useMemo(() => {
    const found = subjects.filter(({ title }) => title.toLowerCase().includes(sought));
    if (found.length <= fit) return found;
    const isBusy = ({ key }: T): boolean => busy.has(key);
    return [...found.filter(isBusy), ...found.filter((each) => !isBusy(each))];
  }, [subjects, sought, fit, busy]);
  const page = usePage(listed, fit, follows ? listed.findIndex(({ key }) => key === selected) : -1);
  // Four that would leave one alone on a row are better two by two.
  const shown = clamp(fit, 1, listed.length);
  const across = Math.ceil(shown / Math.ceil(shown / fitAcross));

  const controls = (
    <>
      {isSearched && (
        <span className="w-20 shrink-0 xl:w-32">
          <Input
            type="search"
            aria-label={`Filter the charts of ${of}`}
            placeholder="Filter"
            value={typed}
            onChange={({ target }) => {
              setTyped(target.value);
              page.turn(-page.start / page.size);
            }}
          />
        </span>
      )}
      <Pager page={page} of={of} />
      {children}
      <CsvButton
        of={of}
        charts={() => [...(props.alsoExported ?? []), ...listed.map(specOf)]}
        data={data}
        disabled={data.samples.length === 0 || listed.length === 0}
      />
    </>
  );
  return (
    <div ref={frame} className="min-h-0 overflow-hidden">
      {toolbar && width > 0 && createPortal(controls, toolbar)}
      {subjects.length === 0 ? (
        <Empty icon={ChartLine} title={`There are no ${of} to chart`} />
      ) : listed.length === 0 ? (
        <Empty icon={SearchX} title={`None of the ${of} has that in its name`} />
      ) : (
        <div
          className="grid size-full auto-rows-fr gap-px *:ring *:ring-line"
          style={{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
        >
          {width > 0 &&
            page.items.map((subject) => (
              <RateChart
                key={subject.key}
                spec={specOf(subject)}
                data={data}
                selected={subject.key === selected}
              />
            ))}
        </div>
      )}
    </div>
  );
}

import { memo, useMemo, type ReactNode } from 'react';
import type { Alert } from '@/lib/api/telemetry';
import { selectStatement, useSelection } from '../use-selection';
import { isOpen } from './alerts';
import { ChartGrid } from './chart-grid';
import type { ChartData } from './chart-spec';
import type { StatementSample } from './samples';
import { busyStatements, statementSpec, type ChartedStatement } from './statement-spec';
import { TimeRangeChoice } from './time-range';

interface StatementChartsProps {
  statements: ChartedStatement[];
  data: ChartData<StatementSample>;
  alerts?: Alert[];
  selected: string | undefined;
  /** For the time range. */
  note?: string;
  maxSeconds?: number;
  toolbar: HTMLElement | null;
}

export const StatementCharts = memo(function StatementCharts(
  props: StatementChartsProps,
): ReactNode {
  const { statements, data, alerts = [], selected, note, maxSeconds, toolbar } = props;
  const subjects = useMemo(
    () => statements.map((each) => ({ ...each, key: each.name, title: each.name })),
    [statements],
  );
  const unmet = new Set(alerts.filter(isOpen).map(({ statement }) => statement));
  // With none chosen, the first is selected, which is no reason to leave the busy ones' page.
  const isChosen = useSelection().statement === selected;
  return (
    <ChartGrid
      of="statements"
      subjects={subjects}
      specOf={(statement) => ({
        ...statementSpec(statement, data.samples),
        fault: unmet.has(statement.name) ? 'Not met' : undefined,
        onSelect: () => selectStatement(statement.name),
      })}
      busyIn={busyStatements}
      follows={isChosen}
      {...{ selected, data, toolbar }}
    >
      <TimeRangeChoice note={note} maxSeconds={maxSeconds} />
    </ChartGrid>
  );
});

import { prepareTraces, probeOf, reportTrace, type Traceable } from '@/lib/deploy/trace';
import { TrafficClasses } from '@/lib/deploy/trace/classes';
import type { CompileReport, StatementReport } from '@/lib/pipeline/report';
import { unpack } from '@/lib/store/documents';
import type { TraceDocuments } from '@/lib/store/trace-sources';
import type { TraceResult, TraceTask } from '@/lib/store/traces';
import { openVersion } from '../deployer/open-version';

interface Opened extends Traceable {
  key: string;
  reports: Map<string, StatementReport>;
  classes: TrafficClasses;
}

/** Someone who traces one packet traces another, and opening the configs is nearly all the work. */
let opened: Opened | undefined;

function open(key: string, { version, plan, report }: TraceDocuments): Opened {
  const { topology, configs } = openVersion(version);
  const { statements } = unpack<CompileReport>(report);
  return {
    ...prepareTraces(topology, configs, statements),
    key,
    reports: new Map(statements.map((statement) => [statement.name, statement])),
    classes: new TrafficClasses(unpack(plan), topology),
  };
}

export function trace({ key, documents, request, down, cutsOff }: TraceTask): TraceResult {
  if (opened?.key !== key) {
    if (!documents) return 'unopened';
    // Two large networks may not fit in memory together.
    opened = undefined;
    opened = open(key, documents);
  }
  const { network, reports, classes } = opened;
  if ('statement' in request && !reports.has(request.statement)) return 'unknown statement';
  const query =
    'statement' in request
      ? classes.exampleOf(request.statement, request.from, request.to)
      : request;
  if (!query) return { query: null, trace: null };
  const probe = probeOf(network.topology, query);
  if ('diagnostic' in probe) return probe;
  const intended = cutsOff ? reports.get(classes.statementOf(probe) ?? '') : undefined;
  return { query, trace: reportTrace(opened, probe, { down, intended }) };
}

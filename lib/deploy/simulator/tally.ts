import { getOrCreate } from '@/lib/common/maps';
import type { FlowRule } from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { statementOf } from '@/lib/update/rules';
import type { CountOf, NodeCounters } from '../telemetry/counters';
import { queueKey, ruleKey, type RuleSubject } from '../telemetry/loads';
import { FRAME_BYTES, type Load, type Passage } from './load';

/** The model has no delay. A full queue shows this much of its own traffic as a backlog. */
const BACKLOG = { seconds: 0.05, leastBytes: 8 * FRAME_BYTES };

type Queueing = Omit<CountOf<'shapers'>, 'id'>;
const unused = (): Queueing => ({ bytes: 0, packets: 0, droppedPackets: 0, backlogBytes: 0 });

function subjectsOf(rule: FlowRule): RuleSubject[] {
  const { counts, match, meter } = rule;
  const mac = typeof match.eth_dst === 'number' ? match.eth_dst : undefined;
  const subjects: RuleSubject[] = [];
  if (counts?.as === 'delivered') subjects.push({ ...counts, mac });
  else if (counts && rule.gotoTable === undefined && rule.actions.length === 0)
    subjects.push({ ...counts, as: 'blocked' });
  else if (counts) subjects.push({ ...counts, port: meter && match.in_port });
  if (rule.table === TABLE.ingress && match.metadata && mac !== undefined) {
    subjects.push({ statement: statementOf(rule), as: 'entered', port: match.in_port, mac });
  }
  return subjects;
}

/** What one simulated node has counted, in the form that a real one reports. Nothing resets it. */
export class Tally {
  private readonly rules = new Map<string, CountOf<'rules'>>();
  private readonly meters = new Map<number, CountOf<'meters'>>();
  private readonly ports = new Map<number, CountOf<'ports'>>();
  private readonly queues = new Map<string, CountOf<'queues'>>();
  private readonly shapers = new Map<number, CountOf<'shapers'>>();
  private readonly filters = new Map<number, CountOf<'filters'>>();

  port(port: number): CountOf<'ports'> {
    return getOrCreate(this.ports, port, () => ({ port, receivedBytes: 0, sentBytes: 0 }));
  }

  addMatched(rule: FlowRule, bytes: number): void {
    for (const subject of subjectsOf(rule)) {
      getOrCreate(this.rules, ruleKey(subject), () => ({ ...subject, bytes: 0 })).bytes += bytes;
    }
  }

  addFiltered(statement: number, bytes: number): void {
    getOrCreate(this.filters, statement, () => ({ statement, bytes: 0 })).bytes += bytes;
  }

  /** Backlogs are not counted up: the loads that follow set them again. */
  emptyQueues(): void {
    for (const queue of [...this.queues.values(), ...this.shapers.values()]) queue.backlogBytes = 0;
  }

  addPassed(passage: Passage, { bps, dropBps = 0, isFull }: Load, seconds: number): void {
    const { id } = passage;
    const droppedBytes = (dropBps / 8) * seconds;
    if (passage.through === 'meter') {
      getOrCreate(this.meters, id, () => ({ id, droppedBytes: 0 })).droppedBytes += droppedBytes;
      return;
    }
    const queue =
      passage.through === 'shaper'
        ? getOrCreate(this.shapers, id, () => ({ id, ...unused() }))
        : getOrCreate(this.queues, queueKey(passage), () => ({
            id,
            port: passage.port,
            ...unused(),
          }));
    queue.bytes += (bps / 8) * seconds;
    queue.packets = queue.bytes / FRAME_BYTES;
    queue.droppedPackets += droppedBytes / FRAME_BYTES;
    if (isFull) queue.backlogBytes += Math.max(BACKLOG.leastBytes, (bps / 8) * BACKLOG.seconds);
  }

  read(at: number, hasBridge: boolean): NodeCounters {
    const reading = <T extends object>(counts: Map<unknown, T>) => ({
      at,
      counts: Array.from(counts.values(), (count) => ({ ...count })),
    });
    return {
      rules: reading(this.rules),
      meters: reading(this.meters),
      ports: reading(this.ports),
      queues: hasBridge ? reading(this.queues) : undefined,
      shapers: reading(this.shapers),
      filters: reading(this.filters),
    };
  }
}

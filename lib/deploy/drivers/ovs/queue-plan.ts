import type { PortQueues } from '@/lib/devices/config';
import { withDefaultQueue } from '@/lib/devices/render/queues';
import type { Difference } from '../../devices';
import { rowIs, type Operation, type Uuid } from './database';
import { OWNER_KEY, type PortRow, type QosRow, type QueueRows, type Settings } from './queue-rows';

/** On our QoS row: the id of the one that it displaced, which gets its port back afterwards. */
const DISPLACED_KEY = 'merlin-displaced';
const QOS_TYPE = 'linux-htb';

function ratesOf(capacityBps: number, minBps = 0): Settings {
  const pairs: Settings[1] = [['max-rate', String(Math.round(capacityBps))]];
  if (minBps > 0) pairs.push(['min-rate', String(Math.ceil(minBps))]);
  return ['map', pairs];
}

const print = ([, pairs]: Settings): string =>
  pairs
    .map((pair) => pair.join('='))
    .sort()
    .join(' ');

/** The operations that bring a bridge's rows to what is wanted, and the differences that they mend. */
export class QueuePlan {
  readonly operations: Operation[] = [];
  readonly differences: Difference[] = [];
  /** The ports that get a QoS row. */
  readonly newlyQueued: PortRow[] = [];
  private readonly used = new Set<string>();

  /** With `keepsStale` it only adds and resizes, and notes no row as extra. */
  constructor(
    private readonly bridge: string,
    private readonly rows: QueueRows,
    wanted: readonly PortQueues[],
    private readonly keepsStale: boolean,
  ) {
    for (const port of wanted) this.planPort(port);
    if (!keepsStale) this.planRemovals(new Set(wanted.map(({ port }) => port)));
  }

  private planPort(wanted: PortQueues): void {
    const port = this.rows.ports.get(wanted.port);
    if (!port) return this.note('missing', `port ${wanted.port}`);
    const own = port.qos && this.rows.qos.get(port.qos[1]);
    // Of two ports that share a row, the second gets one of its own.
    const qos = own && !this.used.has(own._uuid[1]) ? own : undefined;
    const held = new Map(qos?.queues[1]);
    const queues = new Map(this.keepsStale ? held : []);
    for (const { id, minBps } of withDefaultQueue(wanted)) {
      const name = `${port.name} queue ${id}`;
      queues.set(id, this.planQueue(name, held.get(id), ratesOf(wanted.capacityBps, minBps)));
    }
    for (const [id, uuid] of held) {
      if (queues.has(id)) continue;
      this.note('extra', `${port.name} queue ${id}`);
      this.removeQueue(uuid);
    }
    const other_config = ratesOf(wanted.capacityBps);
    const row = { type: QOS_TYPE, other_config, queues: ['map', [...queues]] };
    if (!qos) return this.attach(port, row);
    this.used.add(qos._uuid[1]);
    const differs = qos.type !== QOS_TYPE || print(qos.other_config) !== print(other_config);
    if (differs) this.note('changed', `${port.name} ${qos.type} ${print(qos.other_config)}`);
    const hasSameQueues =
      held.size === queues.size && [...queues].every(([id, uuid]) => held.get(id)?.[1] === uuid[1]);
    if (differs || !hasSameQueues) this.update('QoS', qos._uuid, row);
  }

  private planQueue(name: string, uuid: Uuid | undefined, other_config: Settings): Uuid {
    const row = uuid && this.rows.queues.get(uuid[1]);
    if (!row || this.used.has(row._uuid[1])) {
      this.note('missing', `${name} ${print(other_config)}`);
      return this.insert('Queue', { other_config });
    }
    this.used.add(row._uuid[1]);
    if (print(row.other_config) !== print(other_config)) {
      this.note('changed', `${name} ${print(row.other_config)}`);
      this.update('Queue', row._uuid, { other_config });
    }
    return row._uuid;
  }

  private attach(port: PortRow, row: object): void {
    const displaced = port.qos && this.rows.foreignQos.has(port.qos[1]) ? port.qos[1] : undefined;
    const qos = this.insert('QoS', row, displaced ? [[DISPLACED_KEY, displaced]] : []);
    this.update('Port', port._uuid, { qos });
    this.newlyQueued.push(port);
  }

  private planRemovals(wantedPorts: Set<number>): void {
    for (const [number, port] of this.rows.ports) {
      const qos = port.qos && this.rows.qos.get(port.qos[1]);
      if (!qos || wantedPorts.has(number)) continue;
      this.note('extra', `${port.name} ${qos.type}`);
      this.update('Port', port._uuid, { qos: this.displacedBy(qos) ?? ['set', []] });
      for (const [, uuid] of qos.queues[1]) this.removeQueue(uuid);
      this.remove('QoS', qos._uuid);
    }
    const tables = { QoS: this.rows.qos, Queue: this.rows.queues };
    for (const [table, rows] of Object.entries(tables)) {
      for (const [id, { _uuid }] of rows) {
        if (this.remove(table, _uuid)) this.note('extra', `${table} ${id}`);
      }
    }
  }

  private displacedBy({ external_ids }: QosRow): Uuid | undefined {
    const id = new Map(external_ids[1]).get(DISPLACED_KEY);
    return id && this.rows.foreignQos.has(id) ? ['uuid', id] : undefined;
  }

  private removeQueue(uuid: Uuid): void {
    if (this.rows.queues.has(uuid[1])) this.remove('Queue', uuid);
  }

  /** False if the row is in use, or already on its way out. */
  private remove(table: string, uuid: Uuid): boolean {
    if (this.used.has(uuid[1])) return false;
    this.used.add(uuid[1]);
    this.operations.push({ op: 'delete', table, where: rowIs(uuid) });
    return true;
  }

  private insert(table: string, row: object, marks: Settings[1] = []): Uuid {
    const name = `row${this.operations.length}`;
    const external_ids = ['map', [[OWNER_KEY, this.bridge], ...marks]];
    this.operations.push({ op: 'insert', table, 'uuid-name': name, row: { ...row, external_ids } });
    return ['named-uuid', name];
  }

  private update(table: string, uuid: Uuid, row: object): void {
    this.operations.push({ op: 'update', table, where: rowIs(uuid), row });
  }

  private note(kind: Difference['kind'], text: string): void {
    this.differences.push({ part: 'queues', kind, text });
  }
}

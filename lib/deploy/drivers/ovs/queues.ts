import type { PortQueues } from '@/lib/devices/config';
import { withDefaultQueue, WRAPPING_BPS } from '@/lib/devices/render/queues';
import type { Difference } from '../../devices';
import {
  compareClasses,
  DEFAULT_HANDLE,
  foreignQdiscError,
  readClasses,
  readRootQdisc,
  type HtbClasses,
} from '../htb';
import type { Queues } from '../node-parts';
import type { Run } from '../run-program';
import { rowIs, type Database } from './database';
import { QueuePlan } from './queue-plan';
import { readQueueRows, type PortRow, type QueueRows } from './queue-rows';

/** Open vSwitch raises a guarantee to one frame a second, so slower ones are not compared. */
const LEAST_COMPARED_BPS = 8 * 2 ** 16;

/** The classes that Open vSwitch makes of a port's queues. */
function classesOf(wanted: PortQueues, device: string): HtbClasses {
  const entry = (minor: number, minBps: number): [string, string] => {
    const id = `1:${minor.toString(16)}`;
    const rate = minBps < LEAST_COMPARED_BPS ? '' : ` rate ${Math.ceil(minBps)}bit`;
    return [id, `class htb ${id} dev ${device}${rate} ceil ${Math.round(wanted.capacityBps)}bit`];
  };
  return new Map([
    entry(0xfffe, wanted.capacityBps),
    ...withDefaultQueue(wanted).map(({ id, minBps }) => entry(id + 1, minBps)),
  ]);
}

/** A bridge's port queues, as QoS and Queue rows. Rows change in place, so queued packets stay. */
export class OvsQueues implements Queues {
  /** Ports whose classes someone has changed behind Open vSwitch's back. */
  private readonly damaged = new Set<number>();
  private hasCompared = false;

  constructor(
    private readonly run: Run,
    private readonly database: Database,
    private readonly bridge: string,
    private readonly replaceForeign: boolean,
  ) {}

  async replace(ports: readonly PortQueues[], useThem: () => Promise<void>): Promise<void> {
    if (!this.hasCompared) await this.compare(ports);
    let rows = await readQueueRows(this.database, this.bridge);
    const growth = new QueuePlan(this.bridge, rows, ports, true);
    await this.check(ports, rows, growth.newlyQueued);
    await this.rebuildDamaged(rows);
    await this.database.change(growth.operations);
    if (growth.operations.length > 0) {
      rows = await readQueueRows(this.database, this.bridge);
      await this.refuseWrappedRates(ports, rows);
    }
    await useThem();
    await this.database.change(new QueuePlan(this.bridge, rows, ports, false).operations);
  }

  async compare(ports: readonly PortQueues[]): Promise<Difference[]> {
    const rows = await readQueueRows(this.database, this.bridge);
    const { differences } = new QueuePlan(this.bridge, rows, ports, false);
    for (const wanted of ports) {
      // Classes that follow rows which are wrong say nothing new.
      if (new QueuePlan(this.bridge, rows, [wanted], true).differences.length > 0) continue;
      const port = rows.ports.get(wanted.port)!;
      const found = await this.compareTc(wanted, port, rows);
      if (found.length > 0) this.damaged.add(wanted.port);
      differences.push(...found);
    }
    this.hasCompared = true;
    return differences;
  }

  private async compareTc(
    wanted: PortQueues,
    port: PortRow,
    rows: QueueRows,
  ): Promise<Difference[]> {
    if (!port.hasTc) return [];
    const [found, classes] = [await readClasses(this.run, port.name), classesOf(wanted, port.name)];
    for (const [queue] of rows.qos.get(port.qos?.[1] ?? '')?.queues[1] ?? []) {
      const id = `1:${(queue + 1).toString(16)}`;
      if (!classes.has(id)) found.delete(id);
    }
    return compareClasses('queues', found, classes);
  }

  private async check(
    ports: readonly PortQueues[],
    rows: QueueRows,
    fresh: PortRow[],
  ): Promise<void> {
    const absent = ports.find(({ port }) => !rows.ports.has(port));
    if (absent) {
      throw new Error(
        `The bridge ${this.bridge} has no port ${absent.port} to put queues on. Add the port, or correct the topology.`,
      );
    }
    for (const { name, qos, hasTc } of this.replaceForeign ? [] : fresh) {
      if (qos && rows.foreignQos.has(qos[1])) {
        throw new Error(
          `${name} has a QoS (${qos[1]}) that is not Merlin's. Remove it, or allow Merlin to replace it.`,
        );
      }
      const root = hasTc && !qos ? await readRootQdisc(this.run, name) : undefined;
      if (root && root.handle !== DEFAULT_HANDLE) throw foreignQdiscError(name, root);
    }
  }

  /** Open vSwitch remembers the classes that it made, and makes them again only for a new QoS. */
  private async rebuildDamaged({ ports }: QueueRows): Promise<void> {
    const rows = [...this.damaged].flatMap((port) => ports.get(port) ?? []);
    for (const isAttached of [false, true]) {
      await this.database.change(
        rows.map(({ _uuid, qos }) => {
          const row = { qos: (isAttached && qos) || ['set', []] };
          return { op: 'update', table: 'Port', where: rowIs(_uuid), row };
        }),
      );
    }
    this.damaged.clear();
  }

  private async refuseWrappedRates(ports: readonly PortQueues[], rows: QueueRows): Promise<void> {
    for (const wanted of ports.filter(({ capacityBps }) => capacityBps >= WRAPPING_BPS)) {
      const port = rows.ports.get(wanted.port)!;
      if ((await this.compareTc(wanted, port, rows)).length === 0) continue;
      const others = ports.filter(({ capacityBps }) => capacityBps < WRAPPING_BPS);
      await this.database.change(new QueuePlan(this.bridge, rows, others, false).operations);
      throw new Error(
        `This Open vSwitch cannot queue at over 34 Gbps, and would slow ${port.name}. Use a newer Open vSwitch.`,
      );
    }
  }
}

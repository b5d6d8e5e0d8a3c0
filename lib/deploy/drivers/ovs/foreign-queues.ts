import { DEFAULT_HANDLE, type Qdisc } from '../htb';
import type { Run } from '../run-program';
import type { Database } from './database';
import { readQueueRows } from './queue-rows';

/** The ports of a bridge on which our queues would displace another's QoS or root qdisc. */
export async function findForeignQueuePorts(
  run: Run,
  database: Database,
  bridge: string,
): Promise<number[]> {
  const [{ ports, foreignQos }, listing] = await Promise.all([
    readQueueRows(database, bridge),
    // The lack of `tc` is told among the abilities.
    run(['tc', '-json', 'qdisc', 'show']).catch(() => '[]'),
  ]);
  const qdiscs: (Qdisc & { dev: string; root?: boolean })[] = JSON.parse(listing);
  const shaped = new Set(
    qdiscs.flatMap(({ dev, root, handle }) => (root && handle !== DEFAULT_HANDLE ? dev : [])),
  );
  return [...ports].flatMap(([port, { name, qos }]) =>
    port > 0 && (qos ? foreignQos.has(qos[1]) : shaped.has(name)) ? port : [],
  );
}

import { membersOf, select, type Database, type MapOf, type SetOf, type Uuid } from './database';

/** The external id that marks our QoS and Queue rows. Its value is the bridge's name. */
export const OWNER_KEY = 'merlin-bridge';

export type Settings = MapOf<string, string>;

export interface QueueRow {
  _uuid: Uuid;
  other_config: Settings;
}

export interface QosRow extends QueueRow {
  type: string;
  queues: MapOf<number, Uuid>;
  external_ids: Settings;
}

export interface PortRow {
  _uuid: Uuid;
  /** The interface's. */
  name: string;
  qos?: Uuid;
  /** Whether Open vSwitch makes its queues with Linux's traffic control. */
  hasTc: boolean;
}

/** What the database holds about one bridge's queues. Rows are listed by their ids. */
export interface QueueRows {
  ports: Map<number, PortRow>;
  qos: Map<string, QosRow>;
  queues: Map<string, QueueRow>;
  foreignQos: Set<string>;
}

const TYPES_WITH_TC = ['', 'system', 'internal', 'tap'];

type Selected = [
  { ports: SetOf<Uuid>; datapath_type: string }[],
  { _uuid: Uuid; interfaces: SetOf<Uuid>; qos: SetOf<Uuid> }[],
  { _uuid: Uuid; name: string; type: string; ofport: SetOf<number> }[],
  QosRow[],
  QueueRow[],
  { _uuid: Uuid }[],
];

const byId = <T extends { _uuid: Uuid }>(rows: T[]): Map<string, T> =>
  new Map(rows.map((row) => [row._uuid[1], row]));

export async function readQueueRows(database: Database, bridge: string): Promise<QueueRows> {
  const marked = (test: string): unknown[] => [
    ['external_ids', test, ['map', [[OWNER_KEY, bridge]]]],
  ];
  const [[own], allPorts, allInterfaces, qos, queues, foreign] = await database.transact<Selected>([
    select('Bridge', ['ports', 'datapath_type'], [['name', '==', bridge]]),
    select('Port', ['_uuid', 'interfaces', 'qos']),
    select('Interface', ['_uuid', 'name', 'type', 'ofport']),
    select('QoS', ['_uuid', 'type', 'other_config', 'queues', 'external_ids'], marked('includes')),
    select('Queue', ['_uuid', 'other_config'], marked('includes')),
    select('QoS', ['_uuid'], marked('excludes')),
  ]);
  if (!own) throw new Error(`Open vSwitch has no bridge named ${bridge}.`);
  const [portRows, interfaces] = [byId(allPorts), byId(allInterfaces)];
  const ports = new Map<number, PortRow>();
  for (const [, id] of membersOf<Uuid>(own.ports)) {
    const row = portRows.get(id)!;
    for (const [, interfaceId] of membersOf<Uuid>(row.interfaces)) {
      const { name, type, ofport } = interfaces.get(interfaceId)!;
      const hasTc = own.datapath_type !== 'dummy' && TYPES_WITH_TC.includes(type);
      const port = { _uuid: row._uuid, name, qos: membersOf<Uuid>(row.qos).at(0), hasTc };
      // A port whose device is gone has no number, and may still hold a row of ours.
      const [number = -1] = membersOf(ofport);
      ports.set(number > 0 ? number : -1 - ports.size, port);
    }
  }
  return { ports, qos: byId(qos), queues: byId(queues), foreignQos: new Set(byId(foreign).keys()) };
}

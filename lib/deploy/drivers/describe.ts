import { QDISC_HANDLE } from '@/lib/devices/render/linux/shapers';
import { DEFAULT_HANDLE, readRootQdisc, type Qdisc } from './htb';
import type { OpenFlowConnection } from './ovs/connection';
import { membersOf, select, type Database, type SetOf } from './ovs/database';
import { findForeignQueuePorts } from './ovs/foreign-queues';
import { readPorts, type BridgePort } from './ovs/ports';
import type { Run } from './run-program';

export interface BridgeDescription {
  name: string;
  /** `system` is the kernel's, and `netdev` runs in user space. */
  datapathType: string;
  honoursQueues: boolean;
  failMode: string;
  /** Such as `OpenFlow13`. */
  protocols: string[];
  ports: BridgePort[];
  /** Those with a QoS or a root qdisc that is not ours. */
  foreignQueuePorts: number[];
}

export interface InterfaceDescription {
  name: string;
  mac: string;
  /** IPv4, each as `10.0.0.1/24`. */
  addresses: string[];
  carrier: boolean;
  /** Left out if it is the kernel's own choice. */
  rootQdisc?: Qdisc & { ours: boolean };
}

export interface Abilities {
  meters: boolean;
  tc: boolean;
  nft: boolean;
  /** Searching payloads, with iptables. */
  stringMatch: boolean;
  functions: boolean;
}

export interface NodeDescription {
  bridge?: BridgeDescription;
  interface?: InterfaceDescription;
  abilities: Abilities;
}

/** What a bridge allows when its `protocols` column is empty. */
const DEFAULT_PROTOCOLS = [10, 11, 12, 13, 14, 15].map((version) => `OpenFlow${version}`);
export const OUR_PROTOCOL = 'OpenFlow13';

interface BridgeRow {
  datapath_type: string;
  fail_mode: SetOf<string>;
  protocols: SetOf<string>;
}

export async function describeBridge(
  run: Run,
  database: Database,
  connection: OpenFlowConnection,
  name: string,
): Promise<BridgeDescription> {
  const [[row]] = await database.transact<[BridgeRow[]]>([
    select('Bridge', ['datapath_type', 'fail_mode', 'protocols'], [['name', '==', name]]),
  ]);
  if (!row) throw new Error(`Open vSwitch has no bridge named ${name}.`);
  const listed = membersOf(row.protocols);
  const protocols = listed.length > 0 ? listed : DEFAULT_PROTOCOLS;
  const datapathType = row.datapath_type || 'system';
  return {
    name,
    datapathType,
    honoursQueues: datapathType === 'system',
    failMode: membersOf(row.fail_mode).at(0) ?? 'standalone',
    protocols,
    ports: protocols.includes(OUR_PROTOCOL) ? await readPorts(connection) : [],
    foreignQueuePorts: await findForeignQueuePorts(run, database, name),
  };
}

interface Link {
  address?: string;
  flags: string[];
  addr_info: { family: string; local: string; prefixlen: number }[];
}

export async function readInterface(run: Run, name: string): Promise<InterfaceDescription> {
  const [link]: Link[] = JSON.parse(await run(['ip', '-json', 'address', 'show', 'dev', name]));
  return {
    name,
    mac: link.address ?? '',
    addresses: link.addr_info
      .filter(({ family }) => family === 'inet')
      .map(({ local, prefixlen }) => `${local}/${prefixlen}`),
    carrier: link.flags.includes('LOWER_UP'),
  };
}

export async function describeInterface(run: Run, name: string): Promise<InterfaceDescription> {
  const described = await readInterface(run, name);
  // The lack of `tc` is told among the abilities.
  const root = await readRootQdisc(run, name).catch(() => undefined);
  if (!root || root.handle === DEFAULT_HANDLE) return described;
  return { ...described, rootQdisc: { ...root, ours: root.handle === QDISC_HANDLE } };
}

const EGRESS_HOOK = `table netdev merlin_probe { chain egress { type filter hook egress device "lo" priority 0; }; }\n`;
const STRING_RULE = `*mangle\n-A POSTROUTING -m string --algo bm --string merlin\nCOMMIT\n`;

/** Tries each tool in a way that changes nothing. */
export async function findLinuxAbilities(run: Run): Promise<Omit<Abilities, 'meters'>> {
  const works = (argv: string[], input?: string): Promise<boolean> =>
    run(argv, input).then(
      () => true,
      () => false,
    );
  const [tc, nft, stringMatch, namespaces] = await Promise.all([
    works(['tc', 'qdisc', 'show', 'dev', 'lo']),
    works(['nft', '--check', '--file', '-'], EGRESS_HOOK),
    works(['iptables-restore', '--wait', '--test', '--noflush'], STRING_RULE),
    works(['unshare', '--net', 'ip', 'link', 'add', 'type', 'veth']),
  ]);
  return { tc, nft, stringMatch, functions: nft && namespaces };
}

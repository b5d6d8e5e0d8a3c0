import { setTimeout as sleep } from 'node:timers/promises';
import { Turns } from '@/lib/common/turns';
import { isInstanceName } from '@/lib/devices/render/linux/function-setup';
import type { NodeCounters } from '../telemetry/counters';
import { readNodeCounters } from './counters/node';
import {
  describeBridge,
  describeInterface,
  findLinuxAbilities,
  OUR_PROTOCOL,
  readInterface,
  type NodeDescription,
} from './describe';
import { LinuxFunctions } from './functions';
import { LinuxHost } from './host';
import { NodeParts, type BridgeParts } from './node-parts';
import { OpenVSwitchBridge } from './open-vswitch';
import { Database } from './ovs/database';
import { hasMeters } from './ovs/meters';
import { readPorts, watchPorts } from './ovs/ports';
import { OvsQueues } from './ovs/queues';
import type { Run } from './run-program';

export type { NodeDescription } from './describe';

export interface NodeOptions {
  bridge?: string;
  /** A host's own: the one that leads to its link or, if it has a bridge, the bridge's LOCAL port. */
  interface?: string;
  /** Lets our queues displace another's root qdisc, or another's QoS on a port of the bridge. */
  replaceForeignQdisc?: boolean;
  /** Where this process finds Open vSwitch's sockets, if not by `OVS_RUNDIR`. */
  ovsDirectory?: string;
}

/** The carrier of a bridge's port or, with no `port`, of the interface of a host that has no bridge. */
export interface PortCarrier {
  port?: number;
  carrier: boolean;
}

const RETRY_MS = 1000;

const directoryOf = ({ ovsDirectory }: NodeOptions): string =>
  ovsDirectory ?? (process.env.OVS_RUNDIR || '/var/run/openvswitch');

function bridgePartsOf(run: Run, name: string, options: NodeOptions): BridgeParts {
  const directory = directoryOf(options);
  const openFlow = new OpenVSwitchBridge(directory, name);
  const functions = new LinuxFunctions(run, name);
  const findLinkPort = async (): Promise<number | undefined> => {
    const links = (await readPorts(openFlow.connection)).filter(
      (port) => !isInstanceName(port.name),
    );
    return links.length === 1 ? links[0].port : undefined;
  };
  return {
    openFlow,
    queues: new OvsQueues(run, new Database(directory), name, !!options.replaceForeignQdisc),
    functions,
    findLinkPort: options.interface ? findLinkPort : undefined,
  };
}

/**
 * One node on the machine that `run` reaches: a bridge, a host's interface, or both. It changes only
 * what is ours and only what differs, and learns from the devices what they hold.
 */
export class NodeDriver extends NodeParts {
  private readonly closing = new AbortController();

  constructor(
    private readonly run: Run,
    private readonly options: NodeOptions,
  ) {
    const { bridge, interface: device, replaceForeignQdisc } = options;
    super(
      bridge === undefined ? undefined : bridgePartsOf(run, bridge, options),
      device === undefined ? undefined : new LinuxHost(run, device, { replaceForeignQdisc }),
    );
  }

  async describe(): Promise<NodeDescription> {
    const { run, options } = this;
    const connection = this.bridge?.openFlow.connection;
    const [bridge, device, linux] = await Promise.all([
      connection &&
        describeBridge(run, new Database(directoryOf(options)), connection, options.bridge!),
      options.interface === undefined ? undefined : describeInterface(run, options.interface),
      findLinuxAbilities(run),
    ]);
    const speaks = connection && bridge?.protocols.includes(OUR_PROTOCOL);
    const meters = speaks ? await hasMeters(connection) : false;
    const abilities = { ...linux, meters, functions: linux.functions && bridge !== undefined };
    return { bridge, interface: device, abilities };
  }

  /**
   * Until `close`, calls the one listener with every port: at once, when one changes, and when Open
   * vSwitch is back from a restart, which empties its bridges.
   */
  watchPorts(listener: (ports: PortCarrier[]) => void): void {
    if (this.bridge) watchPorts(this.bridge.openFlow.connection, listener);
    else if (this.options.interface) void this.watchInterface(this.options.interface, listener);
  }

  /** `state` says which functions run, and spares it what has nothing to count. */
  readCounters(state = this.last): Promise<NodeCounters> {
    return readNodeCounters(this.run, this, this.options.interface, state);
  }

  /** Leaves the devices as they are. */
  close(): void {
    this.closing.abort();
    this.bridge?.openFlow.connection.close();
  }

  private async watchInterface(name: string, listener: (ports: PortCarrier[]) => void) {
    const { signal } = this.closing;
    const turns = new Turns();
    let last: boolean | undefined;
    const look = (): Promise<void> =>
      turns.take(async () => {
        const { carrier } = await readInterface(this.run, name).catch(() => ({ carrier: false }));
        if (carrier !== last && !signal.aborted) listener([{ carrier }]);
        last = carrier;
      });
    // The monitor ends with this process, however that ends.
    const monitor = ['setpriv', '--pdeathsig=TERM', 'ip', 'monitor', 'link', 'dev', name];
    while (!signal.aborted) {
      const ended = this.run(monitor, undefined, { signal, onOutput: look }).catch(() => {});
      await Promise.all([ended, look()]);
      await sleep(RETRY_MS, undefined, { ref: false });
    }
  }
}

import type { FlowRule } from '@/lib/devices/config';
import type { Part } from '@/lib/update/changes';
import type { NodeState } from '@/lib/update/version';

/** One way in which a device is not as it should be. */
export interface Difference {
  part: Part;
  kind: 'missing' | 'extra' | 'changed';
  /** The rule, queue or other thing, as the device's own tools write it. */
  text: string;
}

export interface NodePort {
  node: string;
  port: number;
}

/** The nodes of one network, wherever they run. Calls for one node take effect in the order made. */
export interface Devices {
  /**
   * Makes a node hold exactly this of ours, whatever it held, by changing only what differs. Its rules
   * change in one transaction, after all that they need is there and before anything is taken away.
   * Resolves once packets meet the new state. A change of rates alone leaves all else unread.
   */
  setNode(node: string, state: NodeState): Promise<void>;
  /** Reads a node back from the device itself. `setNode` mends what this finds. */
  compareNode(node: string, state: NodeState): Promise<Difference[]>;
  /** How many packets have matched these rules of a node, up to now. */
  countPackets(node: string, rules: readonly FlowRule[]): Promise<number>;
  /** The ports that are known to have no link. A node that says nothing adds none. */
  readDownPorts(): Promise<NodePort[]>;
  /** `listener` is called when a port goes down or comes up, and when a node that was away is back. */
  watch(listener: () => void): void;
}

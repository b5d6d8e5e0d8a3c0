import { join } from 'node:path';
import type { NodePort } from '@/lib/deploy/devices';
import { OpenVSwitchBridge } from '@/lib/deploy/drivers/open-vswitch';
import { readPorts, watchPorts } from '@/lib/deploy/drivers/ovs/ports';
import { sendBundle } from '@/lib/deploy/drivers/ovs/rules';
import { endsOf, linksBetween } from '@/lib/deploy/links';
import type { BridgeConfig } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { LabError } from './error';
import { wireOf, WIRING_BRIDGE } from './names';
import type { Sandbox } from './sandbox';
import { OVS_FOLDER } from './switches';
import { deliveryRule, wiringPorts, wiringRules } from './wiring';

/** The lab's links: the wiring bridge and its taps. */
export class Wires {
  readonly bridge: OpenVSwitchBridge;
  /** By statement: the sending of the rule that counts its deliveries. */
  private readonly counted = new Map<number, Promise<void>>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly sandbox: Sandbox,
    private readonly topology: Topology,
  ) {
    this.bridge = new OpenVSwitchBridge(join(sandbox.directory, OVS_FOLDER), WIRING_BRIDGE);
  }

  connect(): Promise<void> {
    return this.add(wiringRules(this.topology.links.length));
  }

  /** Makes sure that what this bridge delivers is counted. A rule that is added again counts on. */
  async countDeliveries({ rules }: BridgeConfig): Promise<void> {
    const statements = [...new Set(rules.flatMap(({ counts }) => counts?.statement ?? []))];
    const fresh = statements.filter((statement) => !this.counted.has(statement));
    if (fresh.length > 0) {
      const sending = this.add(fresh.map(deliveryRule));
      for (const statement of fresh) this.counted.set(statement, sending);
      sending.catch(() => fresh.forEach((statement) => this.counted.delete(statement)));
    }
    await Promise.all(new Set(statements.map((statement) => this.counted.get(statement))));
  }

  async set(a: string, b: string, state: 'up' | 'down'): Promise<void> {
    const commands = linksBetween(this.topology, a, b).map(
      (link) => `link set ${wireOf(link)} ${state}`,
    );
    if (commands.length === 0) {
      throw new LabError(`No link joins ${JSON.stringify(a)} and ${JSON.stringify(b)}.`);
    }
    await this.sandbox.batch('ip', commands);
  }

  /** A patch port has no carrier of its own, so both ends of a link have that of its tap. */
  async readDownPorts(): Promise<NodePort[]> {
    const ports = await readPorts(this.bridge.connection);
    const down = new Set(ports.flatMap(({ port, carrier }) => (carrier ? [] : port)));
    return this.topology.links.filter((_, link) => down.has(wiringPorts(link).tap)).flatMap(endsOf);
  }

  watch(listener: () => void): void {
    if (this.listeners.push(listener) > 1) return;
    watchPorts(this.bridge.connection, () => this.listeners.forEach((one) => one()));
  }

  private add(lines: string[]): Promise<void> {
    return sendBundle(this.bridge.connection.path, lines);
  }
}

import { PacketSpace } from '@/lib/packets/packet-space';
import { SyntaxMemory } from '@/lib/policy/parse/memory';
import type { PacketMemory } from '@/lib/policy/resolve';
import { HostAddressing } from '@/lib/policy/resolve/addressing';
import type { Topology } from '@/lib/topology/model';
import type { ClassMemory } from './classify';
import { Network } from './network';
import type { PathConstraint } from './plan';
import { Routers } from './router';

/** Keeps a value for as long as it is asked for with equal data. */
class Last<T> {
  value?: T;
  private key?: string;

  for(data: unknown, make: () => T): T {
    const key = JSON.stringify(data);
    if (key !== this.key) [this.value, this.key] = [make(), key];
    return this.value!;
  }
}

/** What one compilation on a topology leaves for the next. It changes no result, only the work. */
export class CompilerMemory {
  readonly syntax = new SyntaxMemory();
  private readonly network: Network;
  private readonly packets = new Last<PacketMemory & ClassMemory>();
  private readonly routers = new Last<Routers>();

  constructor(readonly topology: Topology) {
    this.network = new Network(topology);
  }

  /** Of the space that `packetsFor` last gave. */
  get classes(): ClassMemory | undefined {
    return this.packets.value;
  }

  get wear(): number {
    return this.packets.value?.space.wear ?? 0;
  }

  packetsFor(payloads: string[]): PacketMemory {
    return this.packets.for(payloads, () => {
      const space = new PacketSpace(payloads);
      return {
        space,
        addressing: new HostAddressing(space, this.topology),
        matched: new WeakMap(),
      };
    });
  }

  /** With their product graphs and sink trees. */
  routersFor(constraints: readonly PathConstraint[]): Routers {
    return this.routers.for(constraints, () => new Routers(this.network, constraints));
  }
}

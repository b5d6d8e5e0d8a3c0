import { applyDelta, type HeldText } from '@/lib/agent/delta';
import { PROTOCOL_VERSION, type Reply, type Request } from '@/lib/agent/protocol';
import { seal, unseal } from '@/lib/agent/wire';
import type { NewAgent } from '@/lib/api/agents';
import { Random } from '@/lib/common/testing/random';
import { createSimulator } from '@/lib/deploy/simulator';
import type { Target } from '@/lib/deploy/target';
import type { NodeCounters, Reading } from '@/lib/deploy/telemetry/counters';
import { newSecret } from '@/lib/store/secrets';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { dial } from '@/worker/agent/connection';
import { idealReport } from '@/worker/testing/ideal-report';
import type { Server } from '../deploy/server';
import type { Guarantee } from '../workloads';

const COUNTED_UP = ['bytes', 'packets', 'receivedBytes', 'sentBytes'];

/** What a node that counts `each` in a second has counted after so many milliseconds. */
function countersAfter(ms: number, each: NodeCounters): NodeCounters {
  const parts = Object.entries(each) as [string, Reading<Record<string, number>> | undefined][];
  const grown = parts.map(([part, reading]) => {
    const counts = reading?.counts.map((count) => {
      // Open vSwitch gives these too.
      const now = part === 'rules' ? { ...count, rules: 1, ageMs: 60_000 + ms } : { ...count };
      for (const field of COUNTED_UP) {
        if (field in count) Object.assign(now, { [field]: Math.round((count[field] * ms) / 1000) });
      }
      return now;
    });
    return [part, counts && { at: ms, counts }];
  });
  return Object.fromEntries(grown);
}

/** An agent for each node, each on its own socket. Their devices are one simulator. */
export class StandIns {
  private clock = 0;
  private readonly simulator: Target;
  private eachSecond: ReadonlyMap<string, NodeCounters> = new Map();
  private readonly closers: (() => void)[] = [];

  constructor(private readonly topology: Topology) {
    this.simulator = createSimulator(topology, () => this.clock);
  }

  async enrol(server: Server, networkId: string): Promise<void> {
    for (const node of this.topology.nodes) {
      const request = { nodes: [node.name] };
      const made = await server.call<NewAgent>('POST', `networks/${networkId}/agents`, request);
      await this.connect(server.url, node, made.token);
    }
  }

  /** From now on, each guarantee carries between half and all of its rate. */
  async send(guarantees: Guarantee[]): Promise<void> {
    const random = new Random(1);
    for (const [index, { src, dst, bps }] of guarantees.entries()) {
      const rateBps = random.between(bps / 2, bps);
      const flow = { src: src.name, dst: dst.name, protocol: 'udp', port: 5001, rateBps } as const;
      await this.simulator.startTraffic({ id: `${index}`, ...flow });
    }
    this.clock += 1000;
    this.eachSecond = (await this.simulator.readCounters()).nodes;
  }

  close(): void {
    for (const close of this.closers) close();
  }

  private async connect(url: string, node: TopologyNode, token: string): Promise<void> {
    const { name } = node;
    const { socket, refused, close } = dial(
      { url: new URL(url) },
      { version: PROTOCOL_VERSION, credential: newSecret(), token, nodes: [name] },
    );
    this.closers.push(close);
    let held: HeldText | undefined;
    const perform = async ({ operation }: Request): Promise<Reply> => {
      if (operation.type === 'countPackets') return { type: 'done', value: 0 };
      if (operation.type === 'readCounters') {
        const value = countersAfter(Math.round(performance.now()), this.eachSecond.get(name) ?? {});
        return { type: 'done', value };
      }
      held = applyDelta(held, operation.state);
      if (!held) return { type: 'sendWhole' };
      if (operation.type === 'compare') return { type: 'done', value: [] };
      await this.simulator.setNode(name, JSON.parse(held.text));
      return { type: 'done' };
    };
    socket.on('request', async (sealed, answer) => {
      answer(seal(await perform(unseal(sealed, 2 ** 30) as Request)));
    });
    const report = seal([idealReport(node, this.topology.links)]);
    await Promise.race([
      refused,
      new Promise<void>((stored) =>
        socket.on('connect', () => socket.emit('report', report, stored)),
      ),
    ]);
  }
}

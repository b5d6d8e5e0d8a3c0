import { z } from 'zod';
import { deltaBetween, type HeldText, hold } from '@/lib/agent/delta';
import { downPortsOf } from '@/lib/agent/down-ports';
import type { Operation, Reply } from '@/lib/agent/protocol';
import { validate } from '@/lib/agent/wire';
import { getOrCreate } from '@/lib/common/maps';
import { Turns } from '@/lib/common/turns';
import type { Difference, NodePort } from '@/lib/deploy/devices';
import type { Target } from '@/lib/deploy/target';
import {
  combineCounters,
  type Counters,
  type NodeCounters,
  nodeCounters,
} from '@/lib/deploy/telemetry/counters';
import type { FlowRule } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { PARTS } from '@/lib/update/changes';
import type { NodeState } from '@/lib/update/version';
import type { Events } from '../../events';
import { Roster } from './roster';
import { Switchboard } from './switchboard';

/** Long enough for an agent to dial a server that has just restarted. */
const RETURN_PATIENCE_MS = 5000;
const TIME_LIMIT_MS = 20_000;
/** A large config adds about a millisecond for each rule. */
const CHARACTERS_PER_MS = 200;
/** A slow agent slows the samples, up to this. A later reading is a gap. */
const COUNTERS_PATIENCE_MS = 4000;

const differences: z.ZodType<Difference[]> = z.array(
  z.object({
    part: z.enum(PARTS),
    kind: z.enum(['missing', 'extra', 'changed']),
    text: z.string(),
  }),
);

/** What this deployer has going on with one node. */
interface Line {
  turns: Turns;
  /** The last state that its agent was sent. */
  held?: HeldText;
  isCounting?: boolean;
}

const isEmpty = ({ bridge, host, functions }: NodeState): boolean =>
  !bridge && !host && functions.length === 0;

function valueOf(reply: Reply): unknown {
  if (reply.type === 'done') return reply.value;
  throw new Error(reply.type === 'failed' ? reply.message : 'Its agent did not take the config.');
}

class LiveTarget implements Target {
  readonly kind = 'live';
  private readonly lines = new Map<string, Line>();

  constructor(
    private readonly switchboard: Switchboard,
    private readonly roster: Roster,
    private readonly epoch: number,
    private readonly topology: Topology,
  ) {}

  async setNode(node: string, state: NodeState): Promise<void> {
    // A node that has never had an agent holds nothing of ours.
    if (isEmpty(state) && !this.roster.posts.has(node)) return;
    await this.sendState(node, 'set', state, Date.now() + RETURN_PATIENCE_MS);
  }

  async compareNode(node: string, state: NodeState): Promise<Difference[]> {
    if (isEmpty(state) && (this.roster.posts.get(node)?.isRevoked ?? true)) return [];
    return validate(differences, await this.sendState(node, 'compare', state), "agent's reply");
  }

  countPackets(node: string, rules: readonly FlowRule[]): Promise<number> {
    return this.lineOf(node).turns.take(async () => {
      const operation: Operation = { type: 'countPackets', rules: [...rules] };
      const reply = await this.call(node, operation, TIME_LIMIT_MS + rules.length);
      return validate(z.number().min(0), valueOf(reply), "agent's reply");
    });
  }

  async readDownPorts(): Promise<NodePort[]> {
    return downPortsOf(this.topology, this.roster.posts);
  }

  watch(listener: () => void): void {
    this.roster.changes.on('change', listener);
  }

  async readCounters(): Promise<Counters> {
    const at = Date.now();
    const readings = new Map<string, NodeCounters | undefined>();
    const asked = this.topology.nodes.map(async ({ name }) => {
      readings.set(name, await this.countersOf(name));
    });
    await new Promise((resolve) => {
      setTimeout(resolve, COUNTERS_PATIENCE_MS);
      void Promise.all(asked).then(resolve);
    });
    return combineCounters(at, readings);
  }

  async setLink(): Promise<void> {
    throw new Error('Merlin does not cut live links. Try a failure on the simulator or the lab.');
  }

  async startTraffic(): Promise<void> {
    throw new Error('Merlin sends no test traffic on live devices. Send it from the hosts.');
  }

  async stopTraffic(): Promise<void> {}

  /** The devices keep what they hold. */
  close(): Promise<void> {
    return this.roster.close();
  }

  private lineOf(node: string): Line {
    return getOrCreate(this.lines, node, () => ({ turns: new Turns() }));
  }

  private async call(node: string, operation: Operation, timeLimitMs: number): Promise<Reply> {
    const connectionId = this.roster.connectionOf(node);
    return this.switchboard.call(connectionId, { node, epoch: this.epoch, operation }, timeLimitMs);
  }

  private sendState(node: string, type: 'set' | 'compare', state: NodeState, waitsUntil = 0) {
    const line = this.lineOf(node);
    return line.turns.take(async () => {
      await this.roster.waitFor(node, waitsUntil);
      const wanted = hold(JSON.stringify(state));
      const size = Math.max(wanted.text.length, line.held?.text.length ?? 0);
      const timeLimitMs = TIME_LIMIT_MS + Math.round(size / CHARACTERS_PER_MS);
      const send = (base?: HeldText) =>
        this.call(node, { type, state: deltaBetween(base, wanted) }, timeLimitMs);
      let reply = await send(line.held);
      if (reply.type === 'sendWhole') reply = await send();
      line.held = wanted;
      return valueOf(reply);
    });
  }

  /** A node is not asked again until it has answered, so that a busy agent gathers no backlog. */
  private async countersOf(node: string): Promise<NodeCounters | undefined> {
    const line = this.lineOf(node);
    if (line.isCounting || !this.roster.posts.get(node)?.isOnline) return undefined;
    line.isCounting = true;
    try {
      return nodeCounters.parse(
        valueOf(await this.call(node, { type: 'readCounters' }, TIME_LIMIT_MS)),
      );
    } catch {
      return undefined;
    } finally {
      line.isCounting = false;
    }
  }
}

const switchboards = new WeakMap<Events, Switchboard>();

/** The user's own devices, through their agents. They refuse an `epoch` below one that they have seen. */
export async function createLiveTarget(
  events: Events,
  { networkId, epoch }: { networkId: string; epoch: number },
  topology: Topology,
): Promise<Target> {
  const switchboard = switchboards.get(events) ?? new Switchboard(events);
  switchboards.set(events, switchboard);
  return new LiveTarget(switchboard, await Roster.open(networkId, switchboard), epoch, topology);
}

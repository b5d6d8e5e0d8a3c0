import { applyDelta, type Delta, type HeldText, MAX_TEXT_LENGTH } from '@/lib/agent/delta';
import { request, type Reply, type Request } from '@/lib/agent/protocol';
import { nodeState } from '@/lib/agent/state-schema';
import { type Sealed, unseal, validate } from '@/lib/agent/wire';
import { log } from '@/lib/api/log';
import { Turns } from '@/lib/common/turns';
import type { NodeDriver } from '@/lib/deploy/drivers/node';
import { printName } from '@/lib/policy/names';
import type { NodeState } from '@/lib/update/version';
import type { StateFolder } from './state-folder';

/** One for each node. */
interface Desk {
  driver: NodeDriver;
  turns: Turns;
  /** The last state that arrived, which the next differences are against. */
  held?: HeldText & { state: NodeState };
  lastWrite?: Pick<Request, 'epoch' | 'sequence'>;
}

const MAX_DIFFERENCES = 10_000;

function parseState(node: string, text: string): NodeState {
  const state = validate(nodeState, JSON.parse(text), 'config');
  const foreign = [state.bridge, state.host, ...state.functions].find(
    (part) => part && part.node !== node,
  );
  if (foreign) throw new Error(`The config of ${printName(node)} names another node.`);
  return state;
}

/** All that the server can make an agent do. Each node's requests are handled in order. */
export class RequestHandler {
  private readonly desks: Map<string, Desk>;

  constructor(
    drivers: ReadonlyMap<string, NodeDriver>,
    private readonly folder: StateFolder,
  ) {
    this.desks = new Map(
      Array.from(drivers, ([node, driver]) => [node, { driver, turns: new Turns() }]),
    );
  }

  async handle(sealed: Sealed): Promise<Reply> {
    try {
      const asked = validate(request, unseal(sealed, 2 * MAX_TEXT_LENGTH), 'request');
      const desk = this.desks.get(asked.node);
      if (!desk) throw new Error(`This agent does not serve ${printName(asked.node)}.`);
      if (asked.epoch > this.folder.epoch) this.folder.save(asked.epoch);
      return await desk.turns.take(() => this.perform(desk, asked));
    } catch (error) {
      return { type: 'failed', message: (error as Error).message.slice(0, 2000) };
    }
  }

  /** Resolves when the requests in hand have ended. */
  async finish(): Promise<void> {
    await Promise.all(Array.from(this.desks.values(), ({ turns }) => turns.take(async () => {})));
  }

  private async perform(desk: Desk, { node, epoch, sequence, operation }: Request): Promise<Reply> {
    if (epoch < this.folder.epoch) {
      throw new Error(
        `A newer deployer has taken this network (epoch ${this.folder.epoch}, not ${epoch}).`,
      );
    }
    const { driver, lastWrite } = desk;
    if (operation.type === 'readCounters') {
      return { type: 'done', value: await driver.readCounters(desk.held?.state) };
    }
    if (operation.type === 'countPackets') {
      return { type: 'done', value: await driver.countPackets(operation.rules) };
    }
    if (lastWrite?.epoch === epoch && lastWrite.sequence >= sequence) {
      throw new Error('A later request has overtaken this one.');
    }
    const state = this.receive(desk, node, operation.state);
    if (!state) return { type: 'sendWhole' };
    if (operation.type === 'compare') {
      return { type: 'done', value: (await driver.compare(state)).slice(0, MAX_DIFFERENCES) };
    }
    desk.lastWrite = { epoch, sequence };
    await driver.set(state).catch((error) => {
      log.error({ node, reason: error.message }, 'could not set a node');
      throw error;
    });
    log.info({ node, epoch, digest: operation.state.digest }, 'set a node');
    return { type: 'done' };
  }

  private receive(desk: Desk, node: string, delta: Delta): NodeState | undefined {
    if (desk.held?.digest === delta.digest) return desk.held.state;
    const held = applyDelta(desk.held, delta);
    if (!held) return undefined;
    desk.held = { ...held, state: parseState(node, held.text) };
    return desk.held.state;
  }
}

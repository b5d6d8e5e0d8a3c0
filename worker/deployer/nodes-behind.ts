import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '@/lib/api/log';
import { messageOf } from '@/lib/common/message';
import type { NodeFault } from '@/lib/deploy/rollout';
import type { Ownership } from '@/lib/store/ownership';
import type { Site } from './site';

const RETRY_MS = 5000;
/** What a failover spends on a node that did not answer the last time. */
const HURRIED_MS = 50;

export const LEFT_OUT = 'All its links are down, so it is set when it is back.';
export const ASTRAY = 'It could not be switched back, and may still use a version that was undone.';

/** The nodes that may hold something other than what runs. They are tried in the background. */
export class NodesBehind {
  private readonly messages = new Map<string, string>();
  private readonly tries = new Map<string, Promise<void>>();
  private readonly retryAt = new Map<string, number>();

  constructor(
    private readonly owner: Ownership,
    private readonly site: Site,
  ) {}

  list(): NodeFault[] {
    return [...this.messages].map(([node, message]) => ({ node, message }));
  }

  has(node: string): boolean {
    return this.messages.has(node);
  }

  add(faults: NodeFault[]): void {
    for (const { node, message } of faults) {
      if (this.messages.get(node) !== ASTRAY) this.messages.set(node, message);
    }
  }

  /** Adds nodes, and resolves once a crash would not forget them. */
  async record(nodes: string[], message: string): Promise<void> {
    const added = nodes.filter((node) => !this.has(node));
    if (added.length === 0) return;
    this.add(added.map((node) => ({ node, message })));
    await this.owner.saveBehind(() => this.list());
  }

  /** Those that may give packets tags which the running version does not know to be in use. */
  astray(): string[] {
    return this.list().flatMap(({ node, message }) => (message === ASTRAY ? node : []));
  }

  /** A node may be back. */
  hurry(): void {
    this.retryAt.clear();
  }

  /** Starts a try for each node that is due one. */
  catchUp(): void {
    if (this.messages.size === 0) return;
    const down = this.site.live ? this.site.links.downNodes : undefined;
    for (const node of this.messages.keys()) {
      const isDue = performance.now() >= (this.retryAt.get(node) ?? 0);
      if (!isDue || down?.has(node) || this.tries.has(node)) continue;
      const done = this.set(node)
        .catch((err) => log.warn({ err }, 'could not record the nodes that are behind'))
        .finally(() => this.tries.delete(node));
      this.tries.set(node, done);
    }
  }

  /** Resolves once every node that can be reached is in step, as an update needs. */
  async settle(isUrgent: boolean): Promise<void> {
    this.hurry();
    await this.finishTries(isUrgent);
    // A try that an earlier update overtook has stood in the way of a new one.
    await this.finishTries(isUrgent);
  }

  private async finishTries(isUrgent: boolean): Promise<void> {
    this.catchUp();
    await Promise.all(
      [...this.tries].map(([node, done]) => {
        const hasFailed = this.messages.get(node) !== LEFT_OUT;
        return isUrgent && hasFailed ? Promise.race([done, sleep(HURRIED_MS)]) : done;
      }),
    );
  }

  private async set(node: string): Promise<void> {
    const { site } = this;
    const isCurrent = site.untilNextUpdate();
    const state = site.stateOf(node);
    const message = await site.target.setNode(node, state).then(() => undefined, messageOf);
    if (!isCurrent() || state !== site.stateOf(node)) return;
    if (message === undefined) {
      this.messages.delete(node);
      const act = { action: 'node.caught-up', text: `Set ${node}, which had been left behind.` };
      return this.owner.saveBehind(() => this.list(), act);
    }
    // A lab or a simulator has no node that is merely away.
    if (site.target.kind !== 'live') site.network.broken = true;
    this.retryAt.set(node, performance.now() + RETRY_MS);
    const before = this.messages.get(node);
    this.add([{ node, message }]);
    if (this.messages.get(node) !== before) await this.owner.saveBehind(() => this.list());
  }
}

import { EventEmitter, once } from 'node:events';
import type { LastWord } from '@/lib/agent/down-ports';
import { log } from '@/lib/api/log';
import { readAgents } from '@/lib/store/agents';
import { Loop } from '../../loop';
import type { Switchboard } from './switchboard';

/** News can be lost, and a web process that is killed sends none. */
const REFRESH_PERIOD_MS = 1000;

export interface Post extends LastWord {
  connectionId: string | null;
  isRevoked: boolean;
  portEvents?: number;
}

/** For each node that has or has had an agent, how to reach it and what it last said. */
export class Roster {
  posts: ReadonlyMap<string, Post> = new Map();
  /** Emits `change` when an agent comes or goes, or has news of a port. */
  readonly changes = new EventEmitter().setMaxListeners(0);
  private readonly loop: Loop;
  private readonly wake = (): void => this.loop.wake();

  private constructor(
    private readonly networkId: string,
    private readonly switchboard: Switchboard,
    posts: ReadonlyMap<string, Post>,
  ) {
    this.posts = posts;
    const onError = (err: unknown) => log.warn({ err, networkId }, 'could not read the agents');
    this.loop = new Loop(REFRESH_PERIOD_MS, () => this.refresh(), onError);
    switchboard.news.on(networkId, this.wake);
  }

  static async open(networkId: string, switchboard: Switchboard): Promise<Roster> {
    return new Roster(networkId, switchboard, await readPosts(networkId));
  }

  connectionOf(node: string): string {
    const post = this.posts.get(node);
    if (post?.connectionId) return post.connectionId;
    if (!post) throw new Error('It has no agent.');
    throw new Error(post.isRevoked ? 'Its agent has been revoked.' : 'Its agent is offline.');
  }

  /** Gives an agent that is offline until this moment to come back. */
  async waitFor(node: string, until: number): Promise<void> {
    const isAway = (post = this.posts.get(node)) => post && !post.isOnline && !post.isRevoked;
    while (isAway() && Date.now() < until) {
      const signal = AbortSignal.timeout(Math.max(0, until - Date.now()));
      await once(this.changes, 'change', { signal }).catch(() => {});
    }
  }

  close(): Promise<void> {
    this.switchboard.news.off(this.networkId, this.wake);
    this.changes.removeAllListeners();
    return this.loop.stop();
  }

  private async refresh(): Promise<void> {
    const [before, after] = [this.posts, await readPosts(this.networkId)];
    if (JSON.stringify([...before]) === JSON.stringify([...after])) return;
    this.posts = after;
    for (const [node, { connectionId }] of before) {
      if (connectionId && after.get(node)?.connectionId !== connectionId) {
        this.switchboard.hangUp(connectionId);
      }
    }
    this.changes.emit('change');
  }
}

/** A node's newest agent takes the place of any that was revoked. */
async function readPosts(networkId: string): Promise<Map<string, Post>> {
  const posts = new Map<string, Post>();
  for (const { state, nodes, report, connectionId } of await readAgents(networkId)) {
    if (state === 'waiting' || state === 'expired') continue;
    const post = { connectionId, isOnline: state === 'online', isRevoked: state === 'revoked' };
    for (const node of nodes) posts.set(node, post);
    for (const { node, carriers, portEvents } of post.isRevoked ? [] : (report ?? [])) {
      posts.set(node, { ...post, carriers, portEvents });
    }
  }
  return posts;
}

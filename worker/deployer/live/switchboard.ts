import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { MAX_AGENT_JSON_BYTES, reply, type Reply, type Request } from '@/lib/agent/protocol';
import { seal, type Sealed, unseal, validate } from '@/lib/agent/wire';
import { CONNECTION_LOST, openRelay, type Relay } from '../../agent-relay';
import type { Events } from '../../events';

interface Call {
  connectionId: string;
  end(result: Sealed | Error): void;
}

/** Matches the agents' replies with this process's requests. */
export class Switchboard {
  /** Emits the id of a network when there is news of its agents. */
  readonly news = new EventEmitter();
  private readonly relay: Relay;
  private readonly calls = new Map<string, Call>();
  private sequence = 0;

  constructor(events: Events) {
    this.relay = openRelay(events);
    this.relay.on('reply', (id, sealed) => this.calls.get(id)?.end(sealed));
    this.relay.on('news', (networkId) => this.news.emit(networkId));
  }

  async call(
    connectionId: string,
    request: Omit<Request, 'sequence'>,
    timeLimitMs: number,
  ): Promise<Reply> {
    const id = randomUUID();
    const sent = seal({ ...request, sequence: this.sequence++ });
    const sealed = await new Promise<Sealed>((resolve, reject) => {
      const end = (result: Sealed | Error): void => {
        clearTimeout(timer);
        this.calls.delete(id);
        if (result instanceof Error) reject(result);
        else resolve(result);
      };
      const seconds = Math.round(timeLimitMs / 1000);
      const late = () => end(new Error(`Its agent did not answer in ${seconds} s.`));
      const timer = setTimeout(late, timeLimitMs);
      this.calls.set(id, { connectionId, end });
      this.relay.serverSideEmit('request', id, connectionId, sent);
    });
    return validate(reply, unseal(sealed, MAX_AGENT_JSON_BYTES), "agent's reply");
  }

  /** A web process that was killed cannot say that these will get no answer. */
  hangUp(connectionId: string): void {
    for (const call of this.calls.values()) {
      if (call.connectionId !== connectionId) continue;
      call.end(new Error(CONNECTION_LOST));
    }
  }
}

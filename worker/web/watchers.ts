import type { Socket } from 'socket.io';
import { z } from 'zod';
import type { Caller, Ids } from '@/lib/api/accounts';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { authorize } from '@/lib/auth/authorize';
import { identifyIncoming } from '@/lib/auth/identify';
import { isSignedIn } from '@/lib/auth/permissions';
import type { Session } from '@/lib/store/session';
import type { Events } from '../events';
import { ROOM_EVENTS, type RoomEvent } from './rooms';

/** Nothing announces that a session has run out. */
const EXPIRY_CHECK_MS = 60_000;
const ROWS = new Map<string, RoomEvent>(Object.entries(ROOM_EVENTS));
const UUID = z.uuid().toLowerCase();

const identifySocket = ({ handshake }: Socket) => identifyIncoming(handshake.headers);

/** One socket's rooms. Its steps take turns, so that no joining slips past a change of rights. */
class Watcher {
  private readonly joined = new Map<RoomEvent, Ids>();
  private readonly waiting = new Set<string>();
  private turn = Promise.resolve();

  constructor(
    private readonly socket: Socket,
    readonly caller: Caller,
  ) {
    socket.onAny((event, ...values) => {
      const acknowledge = typeof values.at(-1) === 'function' ? values.pop() : () => {};
      this.take(() =>
        this.join(event, values).then(
          () => acknowledge(),
          (error) =>
            error instanceof ApiFailure ? acknowledge(error.body) : Promise.reject(error),
        ),
      );
    });
    // The account may have changed since the handshake, when there was no watcher to tell.
    this.reviewAccount();
  }

  reviewAccount(): void {
    this.review('account', async () => {
      if ((await identifySocket(this.socket))?.role !== this.caller.role) this.cutOff();
    });
  }

  reviewRooms(): void {
    this.review('rooms', async () => {
      for (const [{ rule }, ids] of this.joined) await authorize(this.caller, rule, ids);
    });
  }

  private async join(event: string, values: unknown[]): Promise<void> {
    const row = ROWS.get(event);
    if (!row) throw notFound('event');
    const previous = this.joined.get(row);
    if (previous) await this.socket.leave(row.room(previous));
    this.joined.delete(row);
    const parsed = row.ids.map((name, index) => [name, UUID.safeParse(values[index]).data]);
    if (parsed.some(([, id]) => !id)) throw notFound('room');
    const ids = Object.fromEntries(parsed);
    await authorize(this.caller, row.rule, ids);
    this.joined.set(row, ids);
    if (this.socket.connected) await this.socket.join(row.room(ids));
  }

  /** However many changes come while a review waits for its turn, it runs once. */
  private review(what: string, step: () => Promise<void>): void {
    if (this.waiting.has(what)) return;
    this.waiting.add(what);
    this.take(() => {
      this.waiting.delete(what);
      return step();
    });
  }

  private take(step: () => Promise<void>): void {
    this.turn = this.turn
      .then(() => (this.socket.connected ? step() : undefined))
      .catch((err) => {
        if (!(err instanceof ApiFailure)) log.error({ err }, "could not check a socket's rights");
        this.cutOff();
      });
  }

  /** It leaves every room at once. A page dials again, and so learns what it may now see. */
  private cutOff(): void {
    this.socket.disconnect(true);
  }
}

/** Lets in only those with an account, and keeps each in a room only while its rule holds. */
export async function acceptWatchers(events: Events, session: Session): Promise<() => void> {
  const watchers = new Set<Watcher>();
  events.use((socket, next) => {
    identifySocket(socket)
      .then(async (caller) => void (socket.data = await authorize(caller, isSignedIn, {})))
      .then(next, (err) => {
        if (err instanceof ApiFailure) {
          return next(Object.assign(new Error(err.message), { data: err.body }));
        }
        // A client gives up when it is refused, but dials again when it is dropped.
        log.error({ err }, 'could not admit a socket');
        socket.conn.close();
      });
  });
  events.on('connection', (socket) => {
    const watcher = new Watcher(socket, socket.data);
    watchers.add(watcher);
    socket.on('disconnect', () => watchers.delete(watcher));
  });

  await session.onAccountChange((userId) => {
    for (const watcher of watchers) if (watcher.caller.id === userId) watcher.reviewAccount();
  });
  await session.onNetworkChange(() => watchers.forEach((watcher) => watcher.reviewRooms()));
  const timer = setInterval(() => watchers.forEach((one) => one.reviewAccount()), EXPIRY_CHECK_MS);
  return () => clearInterval(timer);
}

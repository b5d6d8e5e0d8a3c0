import { z } from 'zod';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { log } from '@/lib/api/log';
import { authorize } from '@/lib/auth/authorize';
import { identify } from '@/lib/auth/identify';
import type { Events } from '../events';
import { ROOM_EVENTS, type RoomEvent } from './rooms';

const ROWS = new Map<string, RoomEvent>(Object.entries(ROOM_EVENTS));
const UUID = z.uuid().toLowerCase();

export function acceptWatchers(events: Events): void {
  events.on('connection', (socket) => {
    const headers = new Headers(socket.handshake.headers as Record<string, string>);
    const joined = new Map<string, string>();
    let turn = Promise.resolve();

    async function join(event: string, values: unknown[]): Promise<void> {
      const row = ROWS.get(event);
      if (!row) throw notFound('event');
      const previous = joined.get(event);
      if (previous) await socket.leave(previous);
      const parsed = row.ids.map((name, index) => [name, UUID.safeParse(values[index]).data]);
      if (parsed.some(([, id]) => !id)) throw notFound('room');
      const ids = Object.fromEntries(parsed);
      await authorize(await identify(headers), row.rule, ids);
      joined.set(event, row.room(ids));
      if (socket.connected) await socket.join(row.room(ids));
    }

    socket.onAny((event, ...values) => {
      const acknowledge = typeof values.at(-1) === 'function' ? values.pop() : () => {};
      turn = turn
        .then(() => join(event, values))
        .then(
          () => acknowledge(),
          (err) => {
            if (err instanceof ApiFailure) return acknowledge(err.body);
            log.error({ err }, 'a socket event failed');
            socket.conn.close();
          },
        );
    });
  });
}

import type { Limit } from './limit';
import { type CappedServer, refusalOf } from './server';

type Attempt = Limit['attempt'];

export const requested =
  (request: (size: number, server: CappedServer) => Promise<unknown>): Attempt =>
  async (size, product) =>
    refusalOf(request(size, await product.server()));

/** For a limit on how many there may be. Each trial goes on from where the one before it ended. */
export function filled(
  prepare: (server: CappedServer) => Promise<(index: number) => Promise<unknown>>,
): Attempt {
  let add: Awaited<ReturnType<typeof prepare>> | undefined;
  let count = 0;
  return requested(async (size, server) => {
    add ??= await prepare(server);
    for (; count < size; count++) await add(count);
  });
}

/** Waits for every request, so that none runs on into the next trial, and then fails as the first did. */
export async function all(requests: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(requests);
  await Promise.all(requests);
}

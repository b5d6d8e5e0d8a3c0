import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A wire on loopback that a test can cut or stall. With several ports it is a load balancer. */
export async function startRelay(ports: number[]) {
  const sockets = new Set();
  let isCut = false;
  let turn = 0;

  async function dial() {
    const first = turn++;
    for (const index of ports.keys()) {
      const far = connect({ port: ports[(first + index) % ports.length], host: '127.0.0.1' });
      if (await once(far, 'connect').catch(() => false)) return far.setNoDelay();
    }
  }

  const server = createServer({ noDelay: true }, async (near) => {
    near.on('error', () => {});
    const far = isCut ? undefined : await dial();
    if (!far) return near.destroy();
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).on('close', () => sockets.delete(from));
      from.pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  function cut() {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }
  return {
    port: server.address().port,
    cut,
    mend: () => void (isCut = false),
    /** The connections stay open and carry nothing, as when a machine vanishes. */
    stall: () => sockets.forEach((socket) => socket.unpipe().pause()),
    close() {
      cut();
      server.close();
    },
  };
}

/** The database at this URL, behind such a wire. */
export async function relayDatabase(url: string) {
  const relayed = new URL(url);
  const relay = await startRelay([Number(relayed.port)]);
  relayed.port = relay.port;
  return { ...relay, url: relayed.href };
}

import { connect } from 'node:net';

const TIME_LIMIT_MS = 30_000;

/** The server's own complaint, as opposed to a failure to reach it. */
export class RpcError extends Error {}

function parseIfWhole(text: string): { result: unknown; error: unknown } | undefined {
  try {
    return text.endsWith('}') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** What `ovs-appctl` and `ovsdb-client` do, without a process. `onSent` runs once it is on its way. */
export async function callRpc<T>(
  socketPath: string,
  method: string,
  params: unknown[],
  onSent?: () => void,
): Promise<T> {
  const socket = connect(socketPath).setEncoding('utf8');
  socket.setTimeout(TIME_LIMIT_MS, () => socket.destroy(new Error(`${socketPath} is silent.`)));
  socket.write(JSON.stringify({ id: 0, method, params }), onSent);
  let text = '';
  for await (const chunk of socket) {
    const reply = parseIfWhole((text += chunk));
    if (reply?.error) throw new RpcError(`${method} failed: ${JSON.stringify(reply.error)}`);
    if (reply) return reply.result as T;
  }
  throw new Error(`${socketPath} closed before it had answered.`);
}

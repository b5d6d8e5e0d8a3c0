import { multipart, type OpenFlowConnection } from './connection';

export interface BridgePort {
  port: number;
  name: string;
  /** False also for a port that has been switched off. */
  carrier: boolean;
}

// OpenFlow 1.3, sections 7.2.1 (ports) and 7.3.5.7 (their description).
const PORT_DESCRIPTION = 13;
const PORT_BYTES = 64;
const FIRST_RESERVED = 0xffffff00;

/** Without LOCAL, in the order of their numbers. */
export async function readPorts(connection: OpenFlowConnection): Promise<BridgePort[]> {
  const bytes = Buffer.concat(await connection.ask(multipart(PORT_DESCRIPTION)));
  const ports: BridgePort[] = [];
  for (let at = 0; at < bytes.length; at += PORT_BYTES) {
    const port = bytes.readUInt32BE(at);
    const [name] = bytes.toString('utf8', at + 16, at + 32).split('\0');
    const isDown = (bytes.readUInt32BE(at + 32) | bytes.readUInt32BE(at + 36)) & 1;
    if (port < FIRST_RESERVED) ports.push({ port, name, carrier: !isDown });
  }
  return ports.sort((one, other) => one.port - other.port);
}

const RETRY_MS = 250;

/** Calls `listener` with the ports now, when they change, and when a bridge that went away is back. */
export function watchPorts(
  connection: OpenFlowConnection,
  listener: (ports: BridgePort[]) => void,
): void {
  let last: string | undefined;
  const look = async (): Promise<void> => {
    // A failure ends the connection, which leads to another try.
    const ports = connection.onEvent && (await readPorts(connection).catch(() => undefined));
    if (!ports || !connection.onEvent || JSON.stringify(ports) === last) return;
    last = JSON.stringify(ports);
    listener(ports);
  };
  connection.onEvent = (event) => {
    if (event === 'port') return void look();
    last = undefined;
    setTimeout(look, RETRY_MS).unref();
  };
  void look();
}

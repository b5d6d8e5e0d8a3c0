import { connect, type Socket } from 'node:net';

// OpenFlow 1.3, section 7.1.
const VERSION = 4;
const HEADER_BYTES = 8;
const MULTIPART_HEADER_BYTES = 16;
export const MESSAGE = {
  hello: 0,
  error: 1,
  echoRequest: 2,
  echoReply: 3,
  experimenter: 4,
  getConfig: 7,
  setConfig: 9,
  portStatus: 12,
  flowMod: 14,
  multipartRequest: 18,
  multipartReply: 19,
  barrier: 20,
  barrierReply: 21,
  setAsync: 28,
  meterMod: 29,
} as const;

const TIME_LIMIT_MS = 30_000;

export type Message = [type: number, body: Buffer | ((id: number) => Buffer)];

/** An OpenFlow error message. */
export class Refusal extends Error {
  constructor(
    path: string,
    readonly type: number,
    readonly code: number,
  ) {
    super(
      `The bridge at ${path} refused a request, with OpenFlow error type ${type}, code ${code}.`,
    );
  }
}

interface Exchange {
  bodies: Buffer[];
  /** Several messages share one id, and each may be refused. */
  endsAtBarrier: boolean;
  refusal?: Refusal;
  finish(error?: Error): void;
}

/** Asks for every kind of port status, and for no packets. */
const PORT_STATUS_ONLY = Buffer.alloc(24);
PORT_STATUS_ONLY.writeUInt32BE(0b111, 8);

/** A lasting OpenFlow 1.3 connection to a bridge's management socket. It is made again when needed. */
export class OpenFlowConnection {
  /** Called when a port changes, and when the bridge goes away. */
  onEvent?: (event: 'port' | 'lost') => void;
  private socket?: Socket;
  private readonly exchanges = new Map<number, Exchange>();
  private lastId = 0;

  constructor(readonly path: string) {}

  /** The body of the reply, or of each of its parts. */
  ask(request: Message): Promise<Buffer[]> {
    return this.exchange([request]);
  }

  /** Resolves once the bridge has carried them all out. */
  async tell(messages: Message[]): Promise<void> {
    if (messages.length > 0) await this.exchange([...messages, [MESSAGE.barrier, Buffer.alloc(0)]]);
  }

  close(): void {
    this.onEvent = undefined;
    this.socket?.destroy();
  }

  private exchange(messages: Message[]): Promise<Buffer[]> {
    const socket = (this.socket ??= this.open());
    const id = (this.lastId = (this.lastId % 0xffffffff) + 1);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => socket.destroy(new Error('it is silent')), TIME_LIMIT_MS);
      const bodies: Buffer[] = [];
      const finish = (error?: Error): void => {
        clearTimeout(timer);
        this.exchanges.delete(id);
        if (error) reject(error);
        else resolve(bodies);
      };
      this.exchanges.set(id, { bodies, finish, endsAtBarrier: messages.length > 1 });
      socket.write(Buffer.concat(messages.map((message) => frame(message, id))));
    });
  }

  private open(): Socket {
    // An idle connection does not keep the process alive. An exchange does, by its timer.
    const socket = connect(this.path).unref();
    socket.write(frame([MESSAGE.hello, Buffer.alloc(0)], 0));
    socket.write(frame([MESSAGE.setAsync, PORT_STATUS_ONLY], 0));
    let unread: Buffer = Buffer.alloc(0);
    let cause = 'it closed the connection';
    socket.on('data', (chunk: Buffer) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= HEADER_BYTES && unread.length >= unread.readUInt16BE(2)) {
        const length = Math.max(HEADER_BYTES, unread.readUInt16BE(2));
        this.receive(socket, unread.subarray(0, length));
        unread = unread.subarray(length);
      }
    });
    socket.on('error', (error) => (cause = error.message));
    socket.on('close', () => {
      this.socket = undefined;
      const remedy = 'Check that Open vSwitch runs, and that the bridge allows OpenFlow13.';
      const error = new Error(`The bridge at ${this.path} cannot be reached: ${cause}. ${remedy}`);
      for (const { finish } of this.exchanges.values()) finish(error);
      this.onEvent?.('lost');
    });
    return socket;
  }

  private receive(socket: Socket, message: Buffer): void {
    const [type, id, body] = [message[1], message.readUInt32BE(4), message.subarray(HEADER_BYTES)];
    if (type === MESSAGE.echoRequest)
      return void socket.write(frame([MESSAGE.echoReply, body], id));
    if (type === MESSAGE.portStatus) return this.onEvent?.('port');
    const exchange = type === MESSAGE.hello ? undefined : this.exchanges.get(id);
    if (!exchange) return;
    if (type === MESSAGE.error) {
      exchange.refusal ??= new Refusal(this.path, body.readUInt16BE(0), body.readUInt16BE(2));
      if (!exchange.endsAtBarrier) exchange.finish(exchange.refusal);
      return;
    }
    if (exchange.endsAtBarrier && type !== MESSAGE.barrierReply) return;
    const isPart = type === MESSAGE.multipartReply;
    exchange.bodies.push(isPart ? message.subarray(MULTIPART_HEADER_BYTES) : body);
    const moreFollow = isPart && body.readUInt16BE(2) & 1;
    if (!moreFollow) exchange.finish(exchange.refusal);
  }
}

export function frame([type, content]: Message, id: number): Buffer {
  const body = typeof content === 'function' ? content(id) : content;
  const header = Buffer.from([VERSION, type, 0, 0, 0, 0, 0, 0]);
  header.writeUInt16BE(HEADER_BYTES + body.length, 2);
  header.writeUInt32BE(id, 4);
  return Buffer.concat([header, body]);
}

export function multipart(kind: number, body = Buffer.alloc(0)): Message {
  const head = Buffer.alloc(MULTIPART_HEADER_BYTES - HEADER_BYTES);
  head.writeUInt16BE(kind);
  return [MESSAGE.multipartRequest, Buffer.concat([head, body])];
}

/** Splits records that each give their own length, in two bytes at `lengthAt`. */
export function* recordsIn(bodies: Buffer[], lengthAt = 0): Iterable<Buffer> {
  for (let rest of bodies) {
    while (rest.length > 0) {
      const length = rest.readUInt16BE(lengthAt) || rest.length;
      yield rest.subarray(0, length);
      rest = rest.subarray(length);
    }
  }
}

import type { TrafficFlow } from '@/lib/deploy/target';
import { LabError } from './error';

export const MAX_FLOWS = 64;

// An iperf3 server takes one client, so each flow has a slot, with its own server port. nftables in
// the two hosts puts the flow's port on the packets in between, before the hosts' filters see them.
// There a flow is known by its time to live, which no bridge or function changes.
const FIRST_SERVER_PORT = 61_000;
const FIRST_SOURCE_PORT = 20_000;
const FIRST_TTL = 129;

const MAX_TEXT_BYTES = 1000;
/** From the start of the transport header, and past the longest one. */
const TEXT_OFFSET_BYTES = 60;
/** Longer than iperf3's own messages, and long enough for any text. */
const MIN_DATA_PACKET_BYTES = 1100;
/** The most that nftables writes at once. */
const REGISTER_BYTES = 16;

const DATAGRAM_BYTES = 1400;
/** Rates are of whole frames, and iperf3's are of payload. */
const PAYLOAD_SHARE = { udp: DATAGRAM_BYTES / (DATAGRAM_BYTES + 42), tcp: 1448 / 1514 };
/** iperf3 holds a pacing rate in 32 bits of bytes. No lab comes near it. */
const MAX_PAYLOAD_BPS = 30e9;
const DAY_MS = 86_400_000;

export interface Endpoint {
  namespace: string;
  ip: string;
}

export interface Program {
  namespace: string;
  argv: string[];
}

export interface FlowPlan {
  setUp: Program[];
  /** Prints its first line once it listens. */
  server: Program;
  client: Program;
  tearDown: Program[];
}

interface Recipe {
  /** Pairs of a hook and a rule. */
  senderRules: [string, string][];
  receiverRules: [string, string][];
  serverAt: Endpoint;
  clientOptions: string[];
}

interface Slot {
  flowPort: number;
  serverPort: number;
  sourcePort: number;
  ttl: number;
}

const [SENDING, RECEIVING] = [
  'route hook output priority -300',
  'filter hook prerouting priority -300',
];

/** Statements that write a text into a packet. The interface sums the packet later. */
function writeText(text: string): string {
  const bytes = Buffer.from(text);
  const writes = [];
  for (let at = 0; at < bytes.length; at += REGISTER_BYTES) {
    const piece = bytes.subarray(at, at + REGISTER_BYTES);
    writes.push(
      `@th,${(TEXT_OFFSET_BYTES + at) * 8},${piece.length * 8} set 0x${piece.toString('hex')}`,
    );
  }
  return writes.join(' ');
}

/** The control connection shares the flow's port, and so its fate under the policy. */
function tcpRecipe(dst: Endpoint, slot: Slot, bps?: number): Recipe {
  const { flowPort, serverPort, ttl } = slot;
  return {
    senderRules: [
      [
        SENDING,
        `ip daddr ${dst.ip} tcp dport ${serverPort} tcp dport set ${flowPort} ip ttl set ${ttl}`,
      ],
      [RECEIVING, `ip ttl ${ttl} tcp sport ${flowPort} tcp sport set ${serverPort}`],
    ],
    receiverRules: [
      [RECEIVING, `ip ttl ${ttl} tcp dport ${flowPort} tcp dport set ${serverPort}`],
      [SENDING, `tcp sport ${serverPort} tcp sport set ${flowPort} ip ttl set ${ttl}`],
    ],
    serverAt: dst,
    // Giving up early and starting afresh recovers sooner than TCP's own back-off would.
    clientOptions: [
      '--connect-timeout=2500',
      '--snd-timeout=5000',
      ...(bps ? [`--fq-rate=${bps}`] : []),
    ],
  };
}

/**
 * Even for UDP, iperf3 needs a TCP connection and a reply, which a policy need not allow. So its
 * server runs beside the client, and only the full datagrams are turned towards the receiver.
 */
function udpRecipe(src: Endpoint, dst: Endpoint, slot: Slot, bps?: number): Recipe {
  const data = `udp sport ${slot.sourcePort} udp length ${DATAGRAM_BYTES + 8}`;
  const divert = `ip daddr set ${dst.ip} udp dport set ${slot.flowPort} ip ttl set ${slot.ttl}`;
  return {
    senderRules: [[SENDING, `${data} ${divert}`]],
    // Nothing listens there, and "port unreachable" would be traffic that nobody asked for.
    receiverRules: [[RECEIVING, `ip ttl ${slot.ttl} ${data} drop`]],
    serverAt: src,
    clientOptions: [
      '--udp',
      `--bitrate=${bps}`,
      `--length=${DATAGRAM_BYTES}`,
      `--bind=${src.ip}`,
      `--cport=${slot.sourcePort}`,
    ],
  };
}

function checkFlow({ src, dst, protocol, port, rateBps, payload }: TrafficFlow): void {
  if (src === dst) throw new LabError('Traffic needs two different hosts.');
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    throw new LabError(`${port} is no port. Use a whole number from 1 to 65535.`);
  }
  if (rateBps === undefined ? protocol === 'udp' : !(rateBps > 0)) {
    throw new LabError('This traffic needs a rate above 0.');
  }
  if (payload && Buffer.byteLength(payload) > MAX_TEXT_BYTES) {
    throw new LabError(`Test traffic carries a text of up to ${MAX_TEXT_BYTES} bytes. Shorten it.`);
  }
}

export function planFlow(flow: TrafficFlow, slot: number, src: Endpoint, dst: Endpoint): FlowPlan {
  checkFlow(flow);
  const numbers = {
    flowPort: flow.port,
    serverPort: FIRST_SERVER_PORT + slot,
    sourcePort: FIRST_SOURCE_PORT + slot,
    ttl: FIRST_TTL + slot,
  };
  const bps =
    flow.rateBps &&
    Math.min(MAX_PAYLOAD_BPS, Math.ceil(flow.rateBps * PAYLOAD_SHARE[flow.protocol]));
  const recipe =
    flow.protocol === 'tcp' ? tcpRecipe(dst, numbers, bps) : udpRecipe(src, dst, numbers, bps);
  if (flow.payload) {
    const data = `ip ttl ${numbers.ttl} meta length >= ${MIN_DATA_PACKET_BYTES}`;
    recipe.senderRules.push([
      'filter hook output priority 0',
      `${data} ${writeText(flow.payload)}`,
    ]);
  }

  const table = `table ip flow${slot}`;
  const install = ({ namespace }: Endpoint, rules: [string, string][]): Program => {
    const chains = rules.map(([hook, rule], index) => `chain c${index} { type ${hook}; ${rule}; }`);
    const script = [`add ${table}`, `delete ${table}`, `${table} {`, ...chains, '}'];
    return { namespace, argv: ['nft', script.join('\n')] };
  };
  const iperf = ['iperf3', `--port=${numbers.serverPort}`, '--interval=0', '--forceflush'];
  const { namespace, ip } = recipe.serverAt;
  return {
    setUp: [install(dst, recipe.receiverRules), install(src, recipe.senderRules)],
    server: {
      namespace,
      argv: [...iperf, '--server', '--one-off', `--bind=${ip}`, `--rcv-timeout=${DAY_MS}`],
    },
    client: {
      namespace: src.namespace,
      argv: [
        ...iperf,
        `--client=${ip}`,
        '--time=0',
        '--repeating-payload',
        ...recipe.clientOptions,
      ],
    },
    tearDown: [src, dst].map((end) => ({
      namespace: end.namespace,
      argv: ['nft', `delete ${table}`],
    })),
  };
}

import type { TrafficFlow } from '@/lib/deploy/target';
import { LabError } from './error';

export const MAX_FLOWS = 64;

// An iperf3 server takes one client, so each flow has a slot, with its own server port and its own
// source ports. nftables in the two hosts puts the flow's port on the packets in between.
const FIRST_SERVER_PORT = 61_000;
const FIRST_SOURCE_PORT = 20_000;
const SOURCE_PORTS = 128;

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

interface Ports {
  flow: number;
  server: number;
  firstSource: number;
}

/** The control connection shares the flow's port, and so its fate under the policy. */
function tcpRecipe(src: Endpoint, dst: Endpoint, ports: Ports, bps?: number): Recipe {
  const sources = `${ports.firstSource}-${ports.firstSource + SOURCE_PORTS - 1}`;
  const toServer = `ip daddr ${dst.ip} tcp dport ${ports.server}`;
  const wasToServer = `meta l4proto tcp ct original proto-dst ${ports.server}`;
  const fromClient = `ip saddr ${src.ip} tcp sport ${sources} tcp dport ${ports.flow}`;
  return {
    senderRules: [
      ['nat hook output priority -100', `${toServer} dnat to ${dst.ip}:${ports.flow}`],
      ['nat hook postrouting priority 100', `${wasToServer} snat to ${src.ip}:${sources}`],
    ],
    receiverRules: [
      ['nat hook prerouting priority -100', `${fromClient} dnat to ${dst.ip}:${ports.server}`],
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
function udpRecipe(src: Endpoint, dst: Endpoint, ports: Ports, bps?: number): Recipe {
  const data = `udp sport ${ports.firstSource} udp length ${DATAGRAM_BYTES + 8}`;
  const divert = `ip daddr set ${dst.ip} udp dport set ${ports.flow}`;
  return {
    senderRules: [['route hook output priority -300', `${data} ${divert}`]],
    // Nothing listens there, and "port unreachable" would be traffic that nobody asked for.
    receiverRules: [['filter hook input priority 0', `ip saddr ${src.ip} ${data} drop`]],
    serverAt: src,
    clientOptions: [
      '--udp',
      `--bitrate=${bps}`,
      `--length=${DATAGRAM_BYTES}`,
      `--bind=${src.ip}`,
      `--cport=${ports.firstSource}`,
    ],
  };
}

function checkFlow({ src, dst, protocol, port, rateBps }: TrafficFlow): void {
  if (src === dst) throw new LabError('Traffic needs two different hosts.');
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    throw new LabError(`${port} is no port. Use a whole number from 1 to 65535.`);
  }
  if (rateBps === undefined ? protocol === 'udp' : !(rateBps > 0)) {
    throw new LabError('This traffic needs a rate above 0.');
  }
}

export function planFlow(flow: TrafficFlow, slot: number, src: Endpoint, dst: Endpoint): FlowPlan {
  checkFlow(flow);
  const ports = {
    flow: flow.port,
    server: FIRST_SERVER_PORT + slot,
    firstSource: FIRST_SOURCE_PORT + slot * SOURCE_PORTS,
  };
  const bps =
    flow.rateBps &&
    Math.min(MAX_PAYLOAD_BPS, Math.ceil(flow.rateBps * PAYLOAD_SHARE[flow.protocol]));
  const recipe = (flow.protocol === 'tcp' ? tcpRecipe : udpRecipe)(src, dst, ports, bps);

  const table = `table ip flow${slot}`;
  const install = ({ namespace }: Endpoint, rules: [string, string][]): Program => {
    const chains = rules.map(([hook, rule], index) => `chain c${index} { type ${hook}; ${rule}; }`);
    const script = [`add ${table}`, `delete ${table}`, `${table} {`, ...chains, '}'];
    return { namespace, argv: ['nft', script.join('\n')] };
  };
  const iperf = ['iperf3', `--port=${ports.server}`, '--interval=0', '--forceflush'];
  const { namespace, ip } = recipe.serverAt;
  return {
    setUp: [install(dst, recipe.receiverRules), install(src, recipe.senderRules)],
    server: {
      namespace,
      argv: [...iperf, '--server', '--one-off', `--bind=${ip}`, `--rcv-timeout=${DAY_MS}`],
    },
    client: {
      namespace: src.namespace,
      argv: [...iperf, `--client=${ip}`, '--time=0', ...recipe.clientOptions],
    },
    tearDown: [src, dst].map((end) => ({
      namespace: end.namespace,
      argv: ['nft', `delete ${table}`],
    })),
  };
}

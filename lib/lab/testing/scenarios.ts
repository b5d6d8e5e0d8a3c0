import { topologyOf } from './harness';

const IPS = {
  h1: '10.0.0.1',
  h2: '10.0.0.2',
  h3: '10.0.0.3',
  h4: '10.0.0.4',
  h5: '10.0.0.5',
  h6: '10.6.0.9',
};

/** `hx` ignores its own config. No link but h5's is ever full, so all scenarios run side by side. */
export const TOPOLOGY = topologyOf(
  'h1 s1, h2 s1, h3 s2, h4 s2, h5 s1 4, h6 s1, hx s1, s1 s2, m1 s2, m2 s1',
  {
    ...Object.fromEntries(Object.entries(IPS).map(([name, ip]) => [name, { ip }])),
    h4: { ip: IPS.h4, functions: ['screen'], parameters: { screen: { texts: ['é "$(x)"'] } } },
    h6: { ip: IPS.h6, subnet: '10.6.0.0/24' },
    hx: { ip: '10.0.0.7' },
    s1: { functions: ['firewall', 'log'] },
    m1: { functions: ['dpi', 'nat'], parameters: { nat: { pool: '100.64.0.0/16' } } },
  },
);

const between = (src, dst) => `ip.src = ${IPS[src]} and ip.dst = ${IPS[dst]}`;

export const POLICY = `[
  capped    : ${between('h1', 'h3')} and tcp.dst = 1 -> .* ;
  left      : ${between('h1', 'h4')} and tcp.dst = 2 -> .* ;
  right     : ${between('h2', 'h4')} and udp.dst = 2 -> .* ;
  metered   : ip.src = 10.0.0.7 and udp.dst = 3 -> .* ;
  assured   : ${between('h5', 'h3')} and tcp.dst = 4 -> .* ;
  flood     : udp.dst = 4 -> .* ;
  inspected : udp.dst = 5 -> .* dpi .* ;
  logged    : udp.dst = 6 -> .* log .* ;
  hidden    : ${between('h2', 'h3')} and tcp.dst = 7 -> .* dpi .* nat .* ;
  outward   : ip.src = 10.6.0.0/24 and ip.dst = ${IPS.h4} and tcp.dst = 8 -> .* nat .* ;
  homeward  : ip.src = ${IPS.h4} and ip.dst = 10.6.0.0/24 and tcp.src = 8 -> .* nat .* ;
  secret    : ${between('h3', 'h1')} and udp.dst = 9 and payload contains "secret" -> drop ;
  video     : ${between('h3', 'h1')} and tcp.dst = 9 and payload contains "video" -> .* ;
  audited   : ${between('h3', 'h1')} and udp.dst = 9 and payload contains "audit" -> .* m2 .* ;
  plain     : ${between('h3', 'h1')} and udp.dst = 9 -> .* ;
  walled    : ${between('h2', 'h1')} and tcp.dst in {22, 23} -> .* firewall .* ;
  screened  : ip.dst = ${IPS.h4} and udp.dst = 10 -> .* screen ;
  barred    : udp.dst = 11 -> drop ;
  private   : ${between('h1', 'h2')} and udp.dst = 12 -> .* ;
  others    : udp.dst = 12 -> drop ;
  rest      : true -> .* ],
  max(capped, 4Mbps) and max(left + right, 4Mbps) and max(metered, 1Mbps)
  and min(assured, 3.6Mbps) and max(video, 2Mbps)`;

const VIRUS = 'EICAR-STANDARD-ANTIVIRUS-TEST-FILE';
/** Of a test flow's datagrams, at 1 Mbit/s. */
const FRAMES_A_SECOND = 1e6 / 8 / 1442;

const about = (value) => [0.9 * value, 1.1 * value];
/** A reading may hold a few frames that belong to the time before it. */
const upTo = (cap, share = 0.9) => [share * cap, 1.02 * cap];
const NONE = [0, 0];

/**
 * Each has flows, as protocol, sender, receiver, port, Mbit/s and payload; and figures, as a
 * function of the measured rates and the least and most that it may give.
 */
export const SCENARIOS = {
  'TCP under a cap gets 90 to 100 % of it': {
    flows: [['tcp', 'h1', 'h3', 1]],
    figures: [[({ delivered }) => delivered.capped, upTo(4)]],
  },
  'two senders under a summed cap stay within the sum': {
    flows: [
      ['tcp', 'h1', 'h4', 2],
      ['udp', 'h2', 'h4', 2, 4],
    ],
    figures: [[({ delivered }) => delivered.left + delivered.right, upTo(4)]],
  },
  'a meter holds a host that does not shape': {
    flows: [['udp', 'hx', 'h3', 3, 4]],
    figures: [
      [({ links }) => links['hx>s1'], about(4)],
      [({ delivered }) => delivered.metered, about(1)],
    ],
  },
  "a guarantee holds on the sender's interface against its own flood": {
    flows: [
      ['udp', 'h5', 'h3', 4, 8],
      ['tcp', 'h5', 'h3', 4],
    ],
    figures: [
      [({ delivered }) => delivered.assured, [0.97 * 3.6, 4]],
      [({ delivered }) => delivered.assured + delivered.flood, about(4)],
    ],
  },
  'dpi drops a marked payload and passes the rest': {
    flows: [
      ['udp', 'h1', 'h3', 5, 1, `a ${VIRUS} b`],
      ['udp', 'h1', 'h3', 5, 0.5, VIRUS.slice(1)],
    ],
    figures: [
      [({ sent }) => sent.inspected, about(1.5)],
      [({ delivered }) => delivered.inspected, about(0.5)],
      [({ functions }) => functions['dpi@m1'].dropped, about(FRAMES_A_SECOND)],
    ],
  },
  'log counts what it saw': {
    flows: [['udp', 'h2', 'h3', 6, 1]],
    figures: [
      [({ functions }) => functions['log@s1'].seen, about(FRAMES_A_SECOND)],
      [({ functions }) => functions['log@s1'].dropped, NONE],
      [({ delivered }) => delivered.logged, about(1)],
    ],
  },
  'TCP works through dpi and then nat': {
    flows: [['tcp', 'h2', 'h3', 7, 1]],
    figures: [[({ delivered }) => delivered.hidden, about(1)]],
  },
  'TCP from a subnet works with nat in both directions': {
    flows: [['tcp', 'h6', 'h4', 8, 1]],
    figures: [[({ delivered }) => delivered.outward, about(1)]],
  },
  'a payload predicate drops, limits and routes': {
    flows: [
      ['udp', 'h3', 'h1', 9, 1, 'top secret'],
      ['tcp', 'h3', 'h1', 9, undefined, 'video'],
      ['udp', 'h3', 'h1', 9, 0.7, 'audit'],
      ['udp', 'h3', 'h1', 9, 0.5],
    ],
    figures: [
      [({ sent }) => sent.secret, about(1)],
      [({ delivered }) => delivered.secret, NONE],
      [({ delivered }) => delivered.video, upTo(2)],
      [({ delivered }) => delivered.audited, about(0.7)],
      [({ links }) => links['m2>s1'], about(0.7)],
      [({ delivered }) => delivered.plain, about(0.5)],
    ],
  },
  'a firewall stops telnet and passes ssh': {
    flows: [
      ['tcp', 'h2', 'h1', 22, 1],
      ['tcp', 'h2', 'h1', 23, 2],
    ],
    figures: [[({ delivered }) => delivered.walled, about(1)]],
  },
  'a function runs on the receiving host': {
    flows: [
      ['udp', 'h1', 'h4', 10, 1, 'é "$(x)"'],
      ['udp', 'h1', 'h4', 10, 0.5],
    ],
    figures: [
      [({ functions }) => functions['screen@h4'].seen, about(1.5 * FRAMES_A_SECOND)],
      [({ delivered }) => delivered.screened, about(0.5)],
    ],
  },
  'what a host drops counts as sent': {
    flows: [
      ['udp', 'h1', 'h3', 11, 1],
      ['udp', 'h6', 'h3', 11, 0.5],
    ],
    figures: [
      [({ sent }) => sent.barred, about(1.5)],
      [({ delivered }) => delivered.barred, NONE],
    ],
  },
};

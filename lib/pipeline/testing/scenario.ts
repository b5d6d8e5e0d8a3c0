// Random networks with all that enforcement has to cope with, and what their hosts may send.
import {
  ANYWHERE,
  randomPacket,
  randomPolicy,
  randomPredicate,
  randomTopology,
  sequence,
  TEXTS,
  topologyOf,
} from './generate';
import { ARP, EICAR, IP, numberOf } from './reference-network';

/** `scrub` is the user's own function, and `box` an appliance. `nat` is twice as likely as each other. */
const FUNCTIONS = ['dpi', 'nat', 'nat', 'log', 'firewall', 'scrub', 'box'];
const IP_FIELDS = ['ip.src', 'ip.dst', 'ip.proto', 'ip.dscp', 'tcp.dst', 'udp.src', 'icmp.type'];
const SSH = { op: '=', field: 'tcp.dst', ranges: [[22, 22]], source: 'tcp.dst = 22' };

/** As the reference reads them: `deny` and `allow` are trees. Undefined leaves the defaults. */
function randomParameters(random, name, place) {
  // Each filter drops something, since one that drops nothing has no need to read a packet.
  const filter = (op, ssh) => {
    const part = randomPredicate(random, { payloads: true, fields: IP_FIELDS }, 1);
    return { op, parts: [part, ssh], source: `${part.source} ${op} ${ssh.source}` };
  };
  const deny = () => filter('or', SSH);
  const allow = () => filter('and', { op: 'not', of: SSH, source: `!(${SSH.source})` });
  const maybe = (value) => (random.chance(0.5) ? value : undefined);
  return {
    dpi: () => maybe({ texts: random.shuffled(TEXTS).slice(random.between(1, 2)) }),
    nat: () => maybe({ pool: `172.16.${place}.0/24` }),
    log: () => undefined,
    firewall: () => maybe({ deny: deny() }),
    scrub: () => ({
      log: true,
      deny: maybe(deny()),
      allow: random.chance(0.3) ? allow() : undefined,
      dscp: maybe(46),
    }),
    box: () => ({ port: 100, returnPort: maybe(101) }),
  }[name]();
}

/** A run of addresses, mostly on one switch, whose MAC addresses may or may not run with them. */
function addCrowd(random, nodes, links, capacities) {
  const switches = nodes.filter(({ kind }) => kind === 'switch').map(({ name }) => name);
  const [home, first, macShift] = [
    random.pick(switches),
    random.between(16, 19),
    random.pick([0, 0, 1]),
  ];
  random.list(0, 6, (index) => {
    const [name, last] = [`h${10 + index}`, first + index];
    const mac = `02:00:00:00:01:${(last + macShift).toString(16)}`;
    nodes.push({ name, kind: 'host', ip: `10.0.2.${last}`, mac });
    links.push({
      a: name,
      b: random.chance(0.8) ? home : random.pick(switches),
      capacityBps: random.pick(capacities),
    });
  });
}

function randomChain(random) {
  const names = random.list(0, 3, () => random.pick(FUNCTIONS));
  return sequence(
    ANYWHERE,
    ...names.flatMap((name) => [{ op: 'apply', name, source: name }, ANYWHERE]),
  );
}

export function randomScenario(random, capacities = [1e9]) {
  const { nodes, links } = randomTopology(random, capacities);
  addCrowd(random, nodes, links, capacities);
  const parameters = {};
  nodes.forEach((node, place) => {
    if (node.kind === 'host' && random.chance(0.2))
      node.mac = `${random.pick(['00', '06', 'fe'])}:1b:${random.between(10, 99)}:00:00:${10 + place}`;
    if (node.kind === 'middlebox') node.functions = [...new Set(FUNCTIONS)];
    else if (random.chance(node.kind === 'switch' ? 0.4 : 0.15))
      node.functions = [...new Set(random.list(1, 2, () => random.pick(FUNCTIONS)))];
    const stated = (node.functions ?? [])
      .map((name) => [name, randomParameters(random, name, place)])
      .filter(([, given]) => given);
    parameters[node.name] = Object.fromEntries(stated);
    node.parameters = Object.fromEntries(
      stated.map(([name, given]) => [
        name,
        { ...given, deny: given.deny?.source, allow: given.allow?.source },
      ]),
    );
  });
  const topology = topologyOf(nodes, links);
  const hosts = topology.nodes.filter(({ kind }) => kind === 'host');
  return {
    topology,
    hosts,
    parameters,
    ...randomPolicy(random, topology, {
      payloads: true,
      functions: FUNCTIONS,
      rest: randomChain(random),
    }),
  };
}

export function arpRequest(src, target) {
  const [mac, ip] = [src.mac, src.ip].map(numberOf);
  const request = { 'arp.op': 1, 'arp.sha': mac, 'arp.spa': ip, 'arp.tha': 0, 'arp.tpa': target };
  return { 'eth.src': mac, 'eth.dst': 2 ** 48 - 1, 'eth.type': ARP, ...request };
}

/** Mostly an honest packet from one host to another. `kind` says what else it is. */
export function randomProbe(random, { hosts }) {
  const [src, dst] = random.shuffled(hosts);
  const address = (host) => numberOf(host.ip) + (host.subnet ? random.between(-1, 14) : 0);
  const packet = {
    ...randomPacket(random),
    'eth.src': numberOf(src.mac),
    'eth.dst': numberOf(dst.mac),
  };
  const ip = (fields) => (packet['eth.type'] === IP ? fields : {});
  Object.assign(packet, ip({ 'ip.src': address(src), 'ip.dst': address(dst) }));
  if (random.chance(0.1)) Object.assign(packet, ip({ payload: EICAR }));
  const ourTag = { 'vlan.id': random.between(1, 4), 'vlan.pcp': 0 };
  const oddities = {
    forgedMac: { 'eth.src': numberOf(dst.mac) },
    forgedIp: ip({ 'ip.src': random.pick([address(dst), address(src) + 64]) }),
    wrongMac: { 'eth.dst': random.pick([numberOf(random.pick(hosts).mac), 2 ** 48 - 1, 2]) },
    unowned: ip({ 'ip.dst': address(dst) + random.pick([1, 8, 64, 2 ** 16]) }),
    toItself: { 'eth.dst': numberOf(src.mac), ...ip({ 'ip.dst': address(src) }) },
    ourTag,
    twoTags: { ...ourTag, innerTag: { id: 1, pcp: 0 } },
    skipsFilters: {},
    arp: {},
  };
  const kind = random.chance(0.55) ? 'honest' : random.pick(Object.keys(oddities));
  if (kind !== 'arp') return { kind, src, packet: { ...packet, ...oddities[kind] } };
  return { kind, src, packet: arpRequest(src, address(dst) + random.pick([0, 0, 0, 2 ** 16])) };
}

// Random topologies, policies and packets, as text for the product and as trees for the reference.
import { importTopology } from '@/lib/topology/import';

export const FUNCTIONS = ['dpi', 'nat'];
export const TEXTS = ['ab', 'abc', 'xy'];

export function topologyOf(nodes, links) {
  const { topology, diagnostics } = importTopology(JSON.stringify({ version: 1, nodes, links }));
  if (!topology) throw new Error(JSON.stringify(diagnostics));
  return topology;
}

/** Connected through its switches, with parallel links, subnets, and hosts on two links now and then. */
export function randomTopology(random, capacities = [1e9]) {
  const link = (a, b) => ({
    a,
    b,
    capacityBps: random.pick(capacities),
    halfDuplex: random.chance(0.1),
  });
  const switches = random.list(1, 4, (index) => ({ name: `s${index + 1}`, kind: 'switch' }));
  const anySwitch = () => random.pick(switches).name;
  const links = switches
    .slice(1)
    .map(({ name }, index) => link(name, switches[random.between(0, index)].name));
  for (const [a, b] of random.list(0, 3, () => [anySwitch(), anySwitch()]))
    if (a !== b) links.push(link(a, b));
  const hosts = random.list(2, 4, (index) => ({
    name: `h${index + 1}`,
    kind: 'host',
    ip: `10.0.${index}.1`,
    subnet: random.chance(0.3) ? `10.0.${index}.0/28` : undefined,
    functions: random.chance(0.2) ? [random.pick(FUNCTIONS)] : undefined,
  }));
  const boxes = [{ name: 'm1', kind: 'middlebox', functions: FUNCTIONS }];
  for (const { name } of [...hosts, ...boxes]) {
    links.push(link(name, anySwitch()));
    if (random.chance(0.2)) links.push(link(anySwitch(), name));
  }
  if (random.chance(0.1)) links.push(link('h1', 'h2'));
  return topologyOf(random.shuffled([...switches, ...hosts, ...boxes]), links);
}

const dotted = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.');
const colons = (value) => value.toString(16).padStart(12, '0').match(/../g).join(':');
const IP_BASE = 10 * 2 ** 24;
const MAC_BASE = 2 * 2 ** 40;

const VALUES = {
  'eth.src': [1, 2, 3].map((n) => MAC_BASE + n),
  'eth.dst': [1, 2, 3].map((n) => MAC_BASE + n),
  'ip.src': [1, 5, 257, 260, 513, 769].map((n) => IP_BASE + n),
  'ip.dst': [1, 5, 257, 260, 513, 769].map((n) => IP_BASE + n),
  'eth.type': [0x800, 0x801, 0x803],
  'vlan.id': [5, 6, 100],
  'vlan.pcp': [0, 3, 7],
  'ip.proto': [1, 6, 17, 47],
  'ip.dscp': [0, 10, 46],
  'tcp.src': [0, 80, 1024],
  'tcp.dst': [22, 80, 81, 65535],
  'udp.src': [53, 123],
  'udp.dst': [53, 80],
  'icmp.type': [0, 8],
};

function randomValue(random, field) {
  const show = /^ip\.(src|dst)/.test(field)
    ? dotted
    : /^eth\.(src|dst)/.test(field)
      ? colons
      : String;
  const [low, high] = [random.pick(VALUES[field]), random.pick(VALUES[field])].sort(
    (a, b) => a - b,
  );
  if (show === dotted && random.chance(0.4)) {
    const length = random.pick([8, 23, 24, 30]);
    const size = 2 ** (32 - length);
    return {
      range: [low - (low % size), low - (low % size) + size - 1],
      text: `${show(low)}/${length}`,
    };
  }
  return random.chance(0.25)
    ? { range: [low, high], text: `${show(low)}..${show(high)}` }
    : { range: [low, low], text: show(low) };
}

export function randomPredicate(
  random,
  { payloads = false, fields = Object.keys(VALUES) } = {},
  depth = 2,
) {
  const inner = () => randomPredicate(random, { payloads, fields }, depth - 1);
  const op = depth > 0 ? random.pick(['and', 'or', 'not', 'test', 'test']) : 'test';
  if (op === 'not') {
    const of = inner();
    return { op, of, source: `${random.pick(['!', 'not '])}(${of.source})` };
  }
  if (op !== 'test') {
    const parts = random.list(2, 3, inner);
    const word = random.pick(op === 'and' ? [' and ', ' && ', ' AND '] : [' or ', ' | ', ' || ']);
    return { op, parts, source: `(${parts.map(({ source }) => source).join(word)})` };
  }
  if (payloads && random.chance(0.15)) {
    const text = random.pick(TEXTS);
    return { op: 'contains', text, source: `payload contains "${text}"` };
  }
  const field = random.pick(fields);
  const values = random.list(1, 2, () => randomValue(random, field));
  const sign = random.chance(0.25) ? '!=' : '=';
  const shown =
    values.length > 1 ? `{${values.map(({ text }) => text).join(', ')}}` : values[0].text;
  const source = `${field} ${sign === '=' && values.length > 1 ? 'in' : sign} ${shown}`;
  return { op: sign, field, ranges: values.map(({ range }) => range), source };
}

/** With values at and beside those that predicates name. */
export function randomPacket(random) {
  const near = (field, most) =>
    Math.min(most, Math.max(0, random.pick(VALUES[field]) + random.pick([0, 0, 0, 1, -1])));
  const packet = { 'eth.src': near('eth.src', Infinity), 'eth.dst': near('eth.dst', Infinity) };
  if (random.chance(0.3))
    Object.assign(packet, { 'vlan.id': near('vlan.id', 4095), 'vlan.pcp': near('vlan.pcp', 7) });
  packet['eth.type'] = random.chance(0.85) ? 0x800 : random.pick([0x801, 0x802, 0x803, 0x86dd]);
  if (packet['eth.type'] !== 0x800) return packet;
  for (const field of ['ip.src', 'ip.dst', 'ip.dscp']) packet[field] = near(field, Infinity);
  packet['ip.proto'] = random.pick([1, 6, 6, 6, 17, 17, 47, 5]);
  packet.payload = random.list(0, 2, () => random.pick(TEXTS)).join(' ');
  const own =
    { 1: ['icmp.type'], 6: ['tcp.src', 'tcp.dst'], 17: ['udp.src', 'udp.dst'] }[
      packet['ip.proto']
    ] ?? [];
  for (const field of own) packet[field] = near(field, 65535);
  return packet;
}

export const ANYWHERE = { op: '*', of: { op: 'at' }, source: '.*' };
export const named = (...names) => ({
  op: 'at',
  names,
  source: names.length > 1 ? `{${names.join(', ')}}` : names[0],
});
export const sequence = (...parts) => ({
  op: 'seq',
  parts,
  source: `(${parts.map(({ source }) => source).join(' ')})`,
});
export const negation = (of) => ({ op: '!', of, source: `(!${of.source})` });

export function randomElement(random, locations, functions = FUNCTIONS) {
  if (random.chance(0.25)) {
    const name = random.pick(functions);
    return { op: 'apply', name, source: name };
  }
  return named(...random.list(1, random.chance(0.2) ? 2 : 1, () => random.pick(locations)));
}

/** Any expression at all. Most allow few paths, if any. */
export function randomExpression(
  random,
  locations,
  depth = 3,
  ops = ['seq', 'seq', 'alt', '*', '+', '?', '!', 'leaf'],
) {
  const inner = () => randomExpression(random, locations, depth - 1, ops);
  const op = depth > 0 ? random.pick(ops) : 'leaf';
  if (op === 'leaf')
    return random.chance(0.3)
      ? random.pick([ANYWHERE, { op: 'at', source: '.' }])
      : randomElement(random, locations);
  if (op === 'seq') return sequence(...random.list(2, 3, inner));
  if (op === '!') return negation(inner());
  if (op === 'alt') {
    const parts = random.list(2, 3, inner);
    return { op, parts, source: `(${parts.map(({ source }) => source).join(' | ')})` };
  }
  const of = inner();
  return { op, of, source: `(${of.source}${op})` };
}

/** Expressions of the kinds that people write, which a connected topology can mostly satisfy. */
export function randomRoute(random, locations, functions = FUNCTIONS) {
  const through = () =>
    sequence(
      ANYWHERE,
      ...random.list(1, 2, () => [randomElement(random, locations, functions), ANYWHERE]).flat(),
    );
  const kind = random.pick(['any', 'through', 'through', 'through', 'avoid', 'either']);
  if (kind === 'any') return ANYWHERE;
  if (kind === 'through') return through();
  if (kind === 'avoid')
    return negation(
      sequence(
        ANYWHERE,
        named(random.pick(locations)),
        ANYWHERE,
        named(random.pick(locations)),
        ANYWHERE,
      ),
    );
  const parts = [sequence(named('h1'), through()), through()];
  return { op: 'alt', parts, source: `(${parts[0].source} | ${parts[1].source})` };
}

/** Statements and loops, some with guarantees and caps, and their text. */
export function randomPolicy(
  random,
  topology,
  { payloads = false, functions = FUNCTIONS, rest = ANYWHERE } = {},
) {
  const locations = topology.nodes.map(({ name }) => name);
  const hosts = topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
  const lines = [];
  let loops = 0;
  const statements = random.list(1, 4, (index) => {
    const predicate = randomPredicate(random, { payloads }, random.between(0, 2));
    const drops = random.chance(0.15);
    const isLoop = random.chance(0.35);
    const path = drops
      ? { op: 'alt', parts: [], source: 'drop' }
      : randomRoute(random, isLoop ? [...locations, 's', 'd'] : locations, functions);
    const rates = { min: !drops && random.chance(0.25), max: random.chance(0.25) };
    const chosen = Object.keys(rates).filter((kind) => rates[kind]);
    const amount = { min: '1Mbps', max: '9Mbps' };
    if (!isLoop) {
      lines.push(
        `[ x${index} : ${predicate.source} -> ${path.source} ]`,
        ...chosen.map((kind) => `${kind}(x${index}, ${amount[kind]})`),
      );
      return { name: `x${index}`, predicate, path, drops, ...rates };
    }
    const pairing = random.pick(['cross', 'zip', 'distinct']);
    const size = random.between(1, hosts.length);
    const [from, to] = [0, 1].map(() => random.shuffled(hosts).slice(0, size));
    const pairs =
      pairing === 'zip'
        ? from.map((s, at) => [s, to[at]])
        : from.flatMap((s) => to.map((d) => [s, d]));
    const at =
      chosen.length > 0 ? ` at ${chosen.map((kind) => `${kind}(${amount[kind]})`).join(' ')}` : '';
    lines.push(
      `${random.pick(['foreach', 'forall'])} (s, d) in ${pairing}({${from}}, {${to}}): ${predicate.source} -> ${path.source}${at}`,
    );
    return { name: `loop${++loops}`, predicate, path, drops, pairs, ...rates };
  });
  if (random.chance(0.6)) {
    lines.push(`[ rest : true -> ${rest.source} ]`);
    statements.push({ name: 'rest', predicate: { op: 'true' }, path: rest });
  }
  return { statements, text: lines.join('\n') };
}

/** A path with no location twice in a row, and with no regard for links. */
export function randomPath(random, locations) {
  const path = random.list(1, 5, () => ({
    at: random.pick(locations),
    functions: random.list(0, random.chance(0.35) ? 2 : 0, () =>
      random.pick([...FUNCTIONS, 'log']),
    ),
  }));
  return path.filter(({ at }, index) => at !== path[index - 1]?.at);
}

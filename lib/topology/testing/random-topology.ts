import { Random } from '@/lib/common/testing/random';
import { accepted } from './outcomes';

/** Pieces that mean something to DOT, XML, YAML, Python, Go templates or a shell. */
const PIECES = [
  ...'"\'\\<>&;,:#$`{}[]()*!%@|= \n\r\t\x01\x7f\x85\xa0\u2028\u202e\ufeff\uffff',
  ...['\\N', '\\n', '\\"', '\\u0041', '&amp;', ']]>', '<!--', '--', '->', '//', '/*', '"""'],
  ...['${HOME}', '${A:=b}', '{{ env }}', '$(id)', '\ntopology:\n', '"switches": ['],
  ...['__proto__', 'subgraph', 'node', 'node1', 'null', 'no', 'host', 'h1', 's1', 'eth0', '007'],
  ...['São', 'e\u0301', '東京', '🙂', '10G', 'a', 'b'],
];

function hostileText(random: Random) {
  return random.list(1, 3, () => random.pick(PIECES)).join('');
}

function randomNode(random: Random, name: string, index: number) {
  const maybe = (make) => (random.chance(0.5) ? make() : undefined);
  const text = () => hostileText(random);
  const coordinate = () => random.pick([0, 1e-7, 1e21, -12.5, random.fraction() * 1000]);
  const kind = random.pick(['switch', 'host', 'middlebox']);
  const functions = maybe(() =>
    random.list(1, 3, () => maybe(text) ?? random.pick(['dpi', 'nat'])),
  );
  const settings = (place) =>
    random.pick([
      { texts: random.list(1, 2, text), deny: text(), allow: text() },
      { log: random.chance(0.5), dscp: random.between(0, 63) },
      { pool: `100.${index}.${place}.0/24` },
      { port: 500 + place, returnPort: 600 + place },
    ]);
  const set = (functions ?? []).filter((word) => word !== '__proto__' && random.chance(0.7));
  return {
    name,
    kind,
    label: maybe(() => (random.chance(0.1) ? '' : text())),
    ip: maybe(() => `172.16.${index}.9`),
    mac: maybe(() => `0a:00:00:00:00:0${index}`),
    subnet: kind === 'host' ? maybe(() => `172.16.${index}.0/24`) : undefined,
    functions,
    parameters: Object.fromEntries(set.map((word, place) => [word, settings(place)])),
    limits: { rules: maybe(() => random.pick([0, 2 ** 53 - 1])), queues: maybe(() => 8) },
    x: maybe(coordinate),
    y: maybe(coordinate),
    latitude: maybe(() => random.fraction() * 180 - 90),
    longitude: maybe(() => random.fraction() * 360 - 180),
  };
}

/** With hostile text, parallel links, and every field of the model. */
export function randomTopology(seed: number) {
  const random = new Random(seed);
  const names = [...new Set(['plain', 'other', ...random.list(0, 6, () => hostileText(random))])];
  const nodes = random.shuffled(names).map((name, index) => randomNode(random, name, index));
  const links = random.list(0, 10, (index) => {
    const [a, b] = random.shuffled(names);
    return {
      a,
      b,
      aPort: random.chance(0.5) ? 65279 - index : undefined,
      bPort: random.chance(0.5) ? 100 + index : undefined,
      capacityBps: random.pick([1, 1000, 1_544_000, 1e9, 1e15, random.between(1, 1e15)]),
      halfDuplex: random.chance(0.3),
    };
  });
  return accepted(JSON.stringify({ version: 1, nodes, links })).topology;
}

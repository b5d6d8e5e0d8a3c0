// The files of `compile --out`, loaded unedited into Open vSwitch on its dummy datapath.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parseIp, parseMac } from '@/lib/common/addresses';
import { Random, seeds } from '@/lib/common/testing/random';
import { Sandbox } from '@/lib/lab/sandbox';
import { OVS_VARIABLES } from '@/lib/lab/switches';
import { requireLab, uniqueName } from '@/lib/lab/testing/harness';
import { outputFiles } from '@/lib/pipeline/output-files';
import { randomPacket, randomPolicy, randomTopology } from '@/lib/pipeline/testing/generate';
import { handler } from '@/lib/pipeline/testing/reference';
import { compileText, sketch } from '@/lib/pipeline/testing/run';

await requireLab();

async function startSwitch() {
  const sandbox = await Sandbox.create(uniqueName());
  onTestFinished(() => sandbox.remove());
  const run = (...argv) => sandbox.run(['env', ...OVS_VARIABLES, ...argv]);
  const daemon = ['--detach', '--pidfile', '-vsyslog:off'];
  await run('ovsdb-tool', 'create', '/run/openvswitch/conf.db');
  await run('ovsdb-server', '--remote=punix:/run/openvswitch/db.sock', ...daemon);
  await run('ovs-vsctl', '--no-wait', 'init');
  await run('ovs-vswitchd', '--enable-dummy', '--disable-system', ...daemon);
  const vsctl = (commands) => run('ovs-vsctl', ...commands.flatMap((one) => ['--', ...one]));
  const ofctl = (...argv) => run('ovs-ofctl', '-O', 'OpenFlow13', '--no-names', ...argv);

  /** A bridge for each node that has rules. A port is named `NODE-NUMBER`, and has no wire. */
  async function build(topology, { bridges }) {
    const old = (await run('ovs-vsctl', 'list-br')).split('\n').filter(Boolean);
    await vsctl([['init'], ...old.map((name) => ['del-br', name])]);
    const ends = topology.links.flatMap(({ a, aPort, b, bPort }) => [
      [a, aPort],
      [b, bPort],
    ]);
    await vsctl(
      bridges.flatMap(({ node }) => [
        ['add-br', node],
        ['set', 'Bridge', node, 'datapath_type=dummy'],
        ...ends
          .filter(([owner]) => owner === node)
          .flatMap(([, port]) => [
            ['add-port', node, `${node}-${port}`],
            ['set', 'Interface', `${node}-${port}`, 'type=dummy', `ofport_request=${port}`],
          ]),
      ]),
    );
  }

  /** Follows docs/architecture.md, and gives the files. */
  async function load(topology, { plan, configs }) {
    const files = [...outputFiles(topology, plan, configs)].flatMap(({ path, text }) => {
      const [, bridge, kind] = /\/(\w+)\.(meters|flows|queues)/.exec(path) ?? [];
      mkdirSync(dirname(join(sandbox.directory, path)), { recursive: true });
      writeFileSync(join(sandbox.directory, path), text);
      return bridge ? [{ bridge, kind, path: `/run/${path}`, lines: text.trim().split('\n') }] : [];
    });
    for (const { bridge, lines } of files.filter(({ kind }) => kind === 'meters'))
      for (const line of lines) await ofctl('add-meter', bridge, line);
    for (const { bridge, kind, path } of files) {
      if (kind === 'flows') await ofctl('add-flows', bridge, path);
      if (kind === 'queues') await run('sh', path, bridge);
    }
    return files;
  }

  /** Each port's queues, as `{ 'NODE-NUMBER': { id: guarantee } }`, and how many rows hold them. */
  async function readQueues() {
    const list = async (table, column, other) =>
      JSON.parse(
        await run('ovs-vsctl', '--format=json', `--columns=${column},${other}`, 'list', table),
      ).data;
    const byId = (rows) => new Map(rows.map(([[, id], [, pairs]]) => [id, pairs]));
    const qos = byId(await list('QoS', '_uuid', 'queues'));
    const queues = byId(await list('Queue', '_uuid', 'other_config'));
    const guarantee = (id) => Number(new Map(queues.get(id)).get('min-rate') ?? 0);
    const ports = (await list('Port', 'name', 'qos'))
      .filter(([, [type]]) => type === 'uuid')
      .map(([name, [, id]]) => [
        name,
        Object.fromEntries(qos.get(id).map(([number, [, queue]]) => [number, guarantee(queue)])),
      ]);
    return { ports: Object.fromEntries(ports), rows: qos.size + queues.size };
  }

  /** Has each bridge on the way parse the frame anew, as over a wire. Undefined if it is dropped. */
  async function send(topology, { bridges }, sender, frame) {
    const across = (node, port) =>
      topology.links
        .flatMap(({ a, aPort, b, bPort }) => [
          { from: a, out: aPort, node: b, port: bPort },
          { from: b, out: bPort, node: a, port: aPort },
        ])
        .find(({ from, out }) => from === node && (port ?? out) === out);
    const isBridge = (name) => bridges.some(({ node }) => node === name);
    let at = isBridge(sender) ? { node: sender, port: 'LOCAL' } : across(sender);
    while (isBridge(at.node)) {
      const argv = ['ovs-appctl', 'ofproto/trace', at.node, `in_port=${at.port}`, frame];
      const trace = await run(...argv);
      const actions = /^Datapath actions: (.*)/m.exec(trace)[1];
      if (!/(^|,)\d+$/.test(actions)) return undefined;
      for (const [, id, pcp] of actions.matchAll(/pop_vlan|push_vlan\(vid=(\d+),pcp=(\d)/g)) {
        const rest = id ? tag(Number(id), Number(pcp)) + frame.slice(24) : frame.slice(32);
        frame = frame.slice(0, 24) + rest;
      }
      const [, number, name] = /^ +(?:output:(\d+)|(LOCAL|IN_PORT))$/m.exec(trace);
      if (name === 'LOCAL') break;
      at = across(at.node, number ? Number(number) : at.port);
    }
    return { at: at.node, frame };
  }

  return { run, ofctl, build, load, readQueues, send };
}

const hex = (value, bytes) => (value ?? 0).toString(16).padStart(2 * bytes, '0');
const tag = (id, pcp) => `8100${hex(pcp * 8192 + id, 2)}`;

function frameOf(packet) {
  const field = (name, bytes) => hex(packet[name], bytes);
  const tags = packet['vlan.id'] === undefined ? '' : tag(packet['vlan.id'], packet['vlan.pcp']);
  const ethernet = field('eth.dst', 6) + field('eth.src', 6) + tags + field('eth.type', 2);
  const ip = `45${hex((packet['ip.dscp'] ?? 0) * 4, 1)}00280000000040${field('ip.proto', 1)}0000`;
  const transport = {
    1: field('icmp.type', 1),
    6: `${field('tcp.src', 2)}${field('tcp.dst', 2)}${hex(0, 8)}50`,
    17: `${field('udp.src', 2)}${field('udp.dst', 2)}0014`,
  }[packet['ip.proto']];
  const body = ip + field('ip.src', 4) + field('ip.dst', 4) + (transport ?? '');
  return ethernet + body.padEnd(80, '0');
}

function addressed(packet, src, dst) {
  const ips = { 'ip.src': parseIp(src.ip), 'ip.dst': parseIp(dst.ip) };
  const macs = { 'eth.src': parseMac(src.mac), 'eth.dst': parseMac(dst.mac) };
  return { ...packet, ...macs, ...(packet['eth.type'] === 0x800 && ips) };
}

const queuesOf = ({ bridges }) =>
  Object.fromEntries(
    bridges.flatMap(({ node, ports }) =>
      ports.map(({ port, queues }) => [
        `${node}-${port}`,
        { 0: 0, ...Object.fromEntries(queues.map(({ id, minBps }) => [id, minBps])) },
      ]),
    ),
  );

test('it keeps every rule, meter and queue of random policies, and forwards as they say', async () => {
  const { run, ofctl, build, load, readQueues, send } = await startSwitch();
  const seen = { flows: 0, meters: 0, queues: 0, delivered: 0, dropped: 0 };
  for (const seed of seeds(5)) {
    const random = new Random(seed);
    const topology = randomTopology(random, [1e9, 25e9]);
    const { statements, text } = randomPolicy(random, topology);
    const compiled = await compileText(text, topology);
    const { configs, report } = compiled;
    if (!configs) continue;
    await build(topology, configs);
    for (const { bridge, kind, path, lines } of await load(topology, compiled)) {
      seen[kind]++;
      const where = `seed ${seed}, ${path}`;
      if (kind === 'meters') {
        const kept = (await ofctl('dump-meters', bridge)).split(/^(?=meter=)/m).slice(1);
        const bare = (meters) => meters.map((meter) => meter.replace(/[\s,]/g, '')).sort();
        expect(bare(kept), where).toEqual(bare(lines));
      } else if (kind === 'flows') {
        // The count falls if two rules are one to the switch, and the log tells of ignored fields.
        expect(await ofctl('dump-aggregate', bridge), where).toContain(
          `flow_count=${lines.length}\n`,
        );
        const compare = 'ovs-ofctl -O OpenFlow13 diff-flows "$1" "$2" 2>&1';
        expect(await run('sh', '-c', compare, 'sh', bridge, path), where).toBe('');
      }
    }
    expect((await readQueues()).ports, `seed ${seed}`).toEqual(queuesOf(configs));

    const hosts = topology.nodes.filter(({ kind }) => kind === 'host');
    const isLeafCarrier = ({ name }) =>
      configs.bridges.some(({ node }) => node === name) &&
      topology.links.filter(({ a, b }) => a === name || b === name).length === 1;
    for (let round = 0; round < 6; round++) {
      const [src, dst] = random.shuffled(hosts);
      const packet = addressed(randomPacket(random), src, dst);
      if (packet['vlan.id'] !== undefined && [src, dst].some(isLeafCarrier)) continue;
      const statement = handler(statements, src.name, dst.name, packet);
      const passes = statement && !report.statements.find((s) => s.name === statement.name).drops;
      const frame = frameOf(packet);
      expect(
        await send(topology, configs, src.name, frame),
        `seed ${seed}, ${JSON.stringify(packet)}\n${text}`,
      ).toEqual(passes ? { at: dst.name, frame } : undefined);
      seen[passes ? 'delivered' : 'dropped']++;
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(1);
}, 600_000);

test('VLAN tags hide no header from the rules', async () => {
  const { build, load, send } = await startSwitch();
  const topology = sketch('h1-s1-s2-h2');
  const [h1, h2] = topology.nodes;
  const compiled = await compileText('[ no : tcp.dst = 23 -> drop ; rest : true -> .* ]', topology);
  await build(topology, compiled.configs);
  await load(topology, compiled);
  const web = addressed({ 'eth.type': 0x800, 'ip.proto': 6, 'tcp.dst': 80 }, h1, h2);
  const arrives = async (tags, changes) => {
    const frame = frameOf({ ...web, ...changes });
    const tagged = frame.slice(0, 24) + tags + frame.slice(24);
    return (await send(topology, compiled.configs, 'h1', tagged))?.at === 'h2';
  };
  const outcomes = async (tags) => ({
    web: await arrives(tags, {}),
    telnet: await arrives(tags, { 'tcp.dst': 23 }),
    wrongSource: await arrives(tags, { 'ip.src': parseIp('10.9.9.9') }),
    wrongDestination: await arrives(tags, { 'ip.dst': parseIp('10.9.9.9') }),
  });
  const none = { web: false, telnet: false, wrongSource: false, wrongDestination: false };
  expect(await outcomes('')).toEqual({ ...none, web: true });
  expect(await outcomes(tag(5, 0))).toEqual({ ...none, web: true });
  expect(await outcomes(tag(5, 0) + tag(6, 0))).toEqual(none);
  expect(await outcomes(`${tag(5, 0)}88a80006`)).toEqual(none);
});

test('a queue script replaces the queues of the one before it', async () => {
  const { build, load, readQueues } = await startSwitch();
  const topology = sketch('h1-s1-h2 h3-s1');
  const to = (host) =>
    compileText(`foreach (s, d) in cross(h1, ${host}): true -> .* at min(1Mbps)`, topology);
  const [first, second] = [await to('h2'), await to('h3')];
  await build(topology, first.configs);
  await load(topology, first);
  await load(topology, second);
  expect(await readQueues()).toEqual({ ports: queuesOf(second.configs), rows: 3 });
});

test('a cap of 0 passes nothing', async () => {
  const { build, load, send } = await startSwitch();
  const topology = sketch('h1-s1-s2-h2');
  const [h1, h2] = topology.nodes;
  const compiled = await compileText(
    `[ x : udp.dst = 1 -> .* ], max(x, 0bps)
    foreach (s, d) in cross(h1, h2): udp.dst = 2 -> .* at max(0bps)
    foreach (s, d) in cross(h1, h2): udp.dst = 3 -> .* at max(1Mbps)`,
    topology,
  );
  await build(topology, compiled.configs);
  await load(topology, compiled);
  const arrivals = [];
  for (const port of [1, 2, 3]) {
    const packet = addressed({ 'eth.type': 0x800, 'ip.proto': 17, 'udp.dst': port }, h1, h2);
    arrivals.push((await send(topology, compiled.configs, 'h1', frameOf(packet)))?.at);
  }
  expect(arrivals).toEqual([undefined, undefined, 'h2']);
});

test('a 100 Gbps port gets its rates, or else no queues and a reason', async () => {
  const { run, build, load, readQueues } = await startSwitch();
  const topology = sketch('h1-s1-h2@100000');
  const policy = 'foreach (s, d) in cross(h1, h2): true -> .* at min(40Gbps) max(100Gbps)';
  const compiled = await compileText(policy, topology);
  await build(topology, compiled.configs);
  await run('ip', 'link', 'add', 'fast', 'type', 'veth');
  await run('ovs-vsctl', 'del-port', 's1-2');
  await run(
    'ovs-vsctl',
    'add-port',
    's1',
    'fast',
    '--',
    'set',
    'Interface',
    'fast',
    'ofport_request=2',
  );
  const refusal = await load(topology, compiled).then(() => undefined, String);
  const classes = await run('tc', 'class', 'show', 'dev', 'fast');
  if (refusal) {
    expect(refusal).toContain('cannot queue at over 34 Gbps');
    expect([classes, (await readQueues()).rows]).toEqual(['', 0]);
  } else expect(classes).toContain('rate 40Gbit ceil 100Gbit');
});

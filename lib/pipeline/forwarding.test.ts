import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { prepareNetwork, tracePacket } from '@/lib/deploy/simulator/trace';
import { randomPacket, randomPolicy, randomTopology } from './testing/generate';
import { allows, handler } from './testing/reference';
import { compileText, sketch } from './testing/run';
import { viewStatement } from './view-statement';

const number = (address) =>
  address
    .split(/[.:]/)
    .reduce((sum, part) => sum * 256 + parseInt(part, address.includes(':') ? 16 : 10), 0);

function packetBetween(random, src, dst) {
  const packet = {
    ...randomPacket(random),
    'eth.src': number(src.mac),
    'eth.dst': number(dst.mac),
  };
  const address = (host) => number(host.ip) + (host.subnet ? random.between(-1, 6) : 0);
  return packet['eth.type'] === 0x800
    ? { ...packet, 'ip.src': address(src), 'ip.dst': address(dst) }
    : packet;
}

function onTheWire({ 'vlan.id': id, 'vlan.pcp': pcp, ...packet }) {
  const headers = Object.entries(packet).filter(([field]) => field !== 'payload');
  return {
    ...Object.fromEntries(headers.map(([field, value]) => [field.replace('.', '_'), value])),
    vlans: id === undefined ? [] : [{ id, pcp }],
  };
}

function visitsOf({ path, functions }, applied) {
  return path.map((at, index) => ({
    at,
    functions: applied[index].map((place) => functions[place].name),
  }));
}

/** A report says where each function runs but not on which visit, so every way to assign them is tried. */
function someAssignment(route, accepts, place = 0, from = 0, applied = route.path.map(() => [])) {
  if (place === route.functions.length) return accepts(visitsOf(route, applied));
  return route.path.some(
    (at, index) =>
      index >= from &&
      at === route.functions[place].at &&
      someAssignment(
        route,
        accepts,
        place + 1,
        index,
        applied.with(index, [...applied[index], place]),
      ),
  );
}

test('the emitted rules do with each packet what the reference interpreter says', async () => {
  const seen = { compiled: 0, delivered: 0, dropped: 0, queued: 0, metered: 0, carried: 0 };
  for (const seed of seeds(250)) {
    const random = new Random(seed);
    const topology = randomTopology(random);
    const { statements, text } = randomPolicy(random, topology);
    const { report, plan, configs } = await compileText(text, topology);
    if (!configs) continue;
    seen.compiled++;
    const network = prepareNetwork(topology, configs);
    const hosts = topology.nodes.filter(({ kind }) => kind === 'host');
    const hasBridge = (name) => configs.bridges.some(({ node }) => node === name);

    for (let round = 0; round < 40; round++) {
      const [src, dst] = random.shuffled(hosts);
      const packet = packetBetween(random, src, dst);
      const isLeafCarrier = (host) =>
        hasBridge(host.name) &&
        topology.links.filter(({ a, b }) => [a, b].includes(host.name)).length === 1;
      // A host with one link that carries others' traffic cannot use VLAN tags of its own.
      if (packet['vlan.id'] !== undefined && [src, dst].some(isLeafCarrier)) continue;
      const where = `seed ${seed}, ${src.name} to ${dst.name}, ${JSON.stringify(packet)}\n${text}`;
      const statement = handler(statements, src.name, dst.name, packet);
      const trace = tracePacket(network, src.name, onTheWire(packet));
      const rules = trace.hops.flatMap((hop) => hop.rules);
      const counted = rules
        .filter(({ counts }) => counts)
        .map(({ counts }) => `${configs.statements[counts.statement]} ${counts.as}`);
      expect(trace.copies, where).toEqual([]);
      expect(
        trace.hops.filter((hop) => hop.ambiguous),
        where,
      ).toEqual([]);

      if (!statement || report.statements.find(({ name }) => name === statement.name).drops) {
        seen.dropped++;
        expect(trace.outcome, where).not.toBe('delivered');
        expect(counted, where).toEqual(statement ? [`${statement.name} sent`] : []);
        continue;
      }
      seen.delivered++;
      expect([trace.outcome, trace.at], where).toEqual(['delivered', dst.name]);
      expect(trace.packet, where).toEqual(onTheWire(packet));
      expect(counted, where).toEqual([`${statement.name} sent`, `${statement.name} delivered`]);

      const { route } = viewStatement(plan, topology, statement.name, {
        src: src.name,
        dst: dst.name,
      }).selected;
      expect(
        trace.hops.map(({ node }) => node),
        where,
      ).toEqual(route.path);
      expect(
        trace.hops.slice(0, -1).map(({ out }) => out.link),
        where,
      ).toEqual(route.links);
      expect(
        someAssignment(route, (path) => allows(statement.path, path)),
        where,
      ).toBe(true);
      for (const { name, at } of route.functions)
        expect(topology.nodes.find((node) => node.name === at).functions, where).toContain(name);
      if (route.path.slice(1, -1).some((name) => name.startsWith('h'))) seen.carried++;

      const queues = trace.hops.slice(1, -1).map(({ node, out }) => {
        const port = configs.bridges
          .find((bridge) => bridge.node === node)
          .ports.find((one) => one.port === out.port);
        return configs.statements[port?.queues.find(({ id }) => id === out.queue)?.statement];
      });
      expect(queues, where).toEqual(queues.map(() => (statement.min ? statement.name : undefined)));
      expect(
        rules.filter(({ meter }) => meter !== undefined),
        where,
      ).toHaveLength(statement.max ? 1 : 0);
      seen.queued += Number(Boolean(statement.min));
      seen.metered += Number(Boolean(statement.max));

      const spoofed = random.pick(
        ['eth.src', 'ip.src', 'ip.dst'].filter((field) => field in packet),
      );
      const forged = tracePacket(
        network,
        src.name,
        onTheWire({ ...packet, [spoofed]: packet[spoofed] + 256 }),
      );
      expect(forged.outcome, `forged ${spoofed}, ${where}`).not.toBe('delivered');
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(80);
}, 600_000);

test('a host carries traffic only where the expression names it', async () => {
  const topology = sketch('h1-s1-h3-s2-h2 s1-s3-s4-s2');
  const pathFor = async (path) => {
    const { report } = await compileText(
      `foreach (s, d) in cross(h1, h2): true -> ${path} at min(1Mbps)`,
      topology,
    );
    return report.guaranteed[0].path.join(' ');
  };
  expect(await pathFor('.*')).toBe('h1 s1 s3 s4 s2 h2');
  expect(await pathFor('!(.* h3 .* s1 .*)')).toBe('h1 s1 s3 s4 s2 h2');
  expect(await pathFor('.* h3 .*')).toBe('h1 s1 h3 s2 h2');
});

test('the first switch answers ARP for the hosts that may be reached, and floods nothing', async () => {
  const topology = sketch('h1-s1-s2-h2 h3-s2');
  const { configs } = await compileText(
    'foreach (s, d) in cross(h1, h2): tcp.dst = 80 -> .*',
    topology,
  );
  const [h1, h2, h3] = topology.nodes.map(
    ({ mac, ip }) => mac && { mac: number(mac), ip: number(ip) },
  );
  const ask = ({ ip }) =>
    tracePacket(prepareNetwork(topology, configs), 'h1', {
      eth_src: h1.mac,
      eth_dst: 2 ** 48 - 1,
      eth_type: 0x806,
      arp_op: 1,
      arp_sha: h1.mac,
      arp_spa: h1.ip,
      arp_tha: 0,
      arp_tpa: ip,
    });
  const answer = ask(h2);
  expect(answer.hops.map(({ node }) => node)).toEqual(['h1', 's1', 'h1']);
  expect(answer.packet).toMatchObject({
    eth_src: h2.mac,
    eth_dst: h1.mac,
    arp_op: 2,
    arp_sha: h2.mac,
    arp_spa: h2.ip,
    arp_tha: h1.mac,
    arp_tpa: h1.ip,
  });
  expect(ask(h3)).toMatchObject({ outcome: 'no-rule', at: 's1', copies: [] });
});

import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { formatIp, parseIp, parseMac } from '@/lib/common/addresses';
import { createSimulator } from '@/lib/deploy/simulator';
import { prepareNetwork } from '@/lib/deploy/simulator/network';
import { tracePacket } from '@/lib/deploy/simulator/trace';
import { capture, frameOf, inject } from './testing/frames';
import { eventually, shareLab, targetTools } from './testing/harness';
import { POLICY, SCENARIOS, TOPOLOGY } from './testing/scenarios';

const shared = await shareLab(TOPOLOGY);
const nodeOf = (name) => TOPOLOGY.nodes.find((node) => node.name === name);
const SECONDS = 2.5;
let network, labRates, simulatedRates;

/** As the host's own TCP stack reports them. */
async function connectionsTo(host) {
  const { stdout } = await shared.exec(host, 'ss', '-tinHO');
  return Array.from(stdout.matchAll(/:\d+ +([\d.]+):\d+ .* bytes_received:(\d+)/g), (match) => ({
    peer: match[1],
    bytes: Number(match[2]),
  }));
}

beforeAll(async () => {
  if (!shared.lab) return;
  let now = 0;
  const simulator = createSimulator(TOPOLOGY, () => now);
  const targets = { lab: shared, simulator: targetTools(simulator, TOPOLOGY, (ms) => (now += ms)) };
  for (const { deploy, send } of Object.values(targets)) {
    const configs = await deploy(POLICY, 'shortest', (compiled) => ({
      ...compiled,
      hosts: compiled.hosts.filter(({ node }) => node !== 'hx'),
    }));
    network = prepareNetwork(TOPOLOGY, configs);
    for (const flow of Object.values(SCENARIOS).flatMap(({ flows }) => flows)) await send(...flow);
  }
  simulatedRates = await targets.simulator.measure(SECONDS);
  await sleep(500);
});

const agrees = (rates, [read, [least, most]]) =>
  [read(rates), read(simulatedRates)].every((figure) => figure >= least && figure <= most) &&
  Math.abs(read(simulatedRates) - read(rates)) <= 0.1 * read(rates);

test.for(Object.entries(SCENARIOS))('%s', async ([, { figures }], { annotate }) => {
  // Flows need a moment to start, and a busy machine stalls, so a reading may be taken again.
  const holds = () => labRates && figures.every((figure) => agrees(labRates, figure));
  for (let tries = 0; tries < 8 && !holds(); tries++) labRates = await shared.measure(SECONDS);
  for (const figure of figures) {
    const [read, range] = figure;
    const report = `${read}: ${read(labRates).toFixed(2)} in the lab, ${read(simulatedRates).toFixed(2)} simulated`;
    await annotate(report);
    expect(agrees(labRates, figure), `${report}; wanted ${range.join(' to ')}`).toBe(true);
  }
});

function packetOf(src, dst, more) {
  const [from, to] = [nodeOf(src), nodeOf(dst)];
  return {
    eth_src: parseMac(from.mac),
    eth_dst: parseMac(to.mac),
    ip_src: parseIp(from.ip),
    ip_dst: parseIp(to.ip),
    eth_type: 0x800,
    ip_proto: 17,
    udp_src: 4000,
    udp_dst: 13,
    ...more,
  };
}

test.for([
  ['h2', 'h3', 7, /^100\.64\./],
  ['h6', 'h4', 8, /^100\.64\.\d+\.9$/],
])("the server sees %s's translated address", async ([client, server, port, pattern]) => {
  const packet = packetOf(client, server, { ip_proto: 6, tcp_src: 4000, tcp_dst: port });
  const translated = formatIp(tracePacket(network, client, packet).packet.ip_src);
  expect(translated).toMatch(pattern);
  const connections = (await connectionsTo(server)).filter(({ peer }) => peer === translated);
  expect(Math.max(...connections.map(({ bytes }) => bytes))).toBeGreaterThan(100_000);
});

describe('single frames', () => {
  /** Those at `ids` reach h2 unchanged, and no others. The last one sent must be among them. */
  async function expectToArrive(sendings, ids) {
    const frames = await capture(shared.lab, 'h2', '-ieth0', '-Qin', 'udp or vlan');
    const sent = sendings.map(([from, more], id) => [from, packetOf(from, 'h2', { ...more, id })]);
    for (const [from, packet] of sent) {
      await inject(shared.lab, from, 'in_port=LOCAL actions=table', [frameOf(packet)]);
    }
    await eventually(() => frames).toEqual(ids.map((id) => frameOf(sent[id][1])));

    const simulated = sent.flatMap(([from, packet]) => {
      const tagged = { ...packet, vlans: packet.vlans?.map((id) => ({ id, pcp: 0 })) };
      const trace = tracePacket(network, from, tagged, { skipFilters: true });
      if (trace.outcome !== 'delivered') return [];
      return [[trace.at, packet.id, trace.packet.vlans?.map(({ id }) => id) ?? []]];
    });
    expect(simulated).toEqual(ids.map((id) => ['h2', id, sent[id][1].vlans ?? []]));
  }

  test("a host that forges another's address gains nothing", async () => {
    const { ip_src, eth_src } = packetOf('h1', 'h2', {});
    const forgeries = [{}, { ip_src }, { eth_src }, { ip_src, eth_src }, { ip_src, vlans: [1] }];
    await expectToArrive(
      [...forgeries.map((forged) => ['hx', { ...forged, udp_dst: 12 }]), ['h1', { udp_dst: 12 }]],
      [forgeries.length],
    );
  });

  test("a host's own VLAN tag survives, and is never taken for ours", async () => {
    const tagged = [[1], [1, 2], [4094]].map((vlans) => ['h3', { vlans }]);
    await expectToArrive(tagged, [0, 2]);
  });

  test('a first fragment does not escape a test of its port', async () => {
    const fragment = { fragment: 0x2000, payload: '8 bytes.' };
    await expectToArrive(
      [11, 13].map((udp_dst) => ['hx', { ...fragment, udp_dst }]),
      [1],
    );
  });
});

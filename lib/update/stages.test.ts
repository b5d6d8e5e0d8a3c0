import { describe, expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { prepareNetwork, tracePacket } from '@/lib/deploy/simulator/trace';
import { randomPolicy } from '@/lib/pipeline/testing/generate';
import { onTheWire } from '@/lib/pipeline/testing/judge';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { randomProbe, randomScenario } from '@/lib/pipeline/testing/scenario';
import { checkVersion } from './check';
import { renumber } from './renumber';
import { stageUpdate, STAGES } from './stages';
import { configsOf, nodeStates, NOTHING } from './version';

const stored = (value) => JSON.parse(JSON.stringify(value));

async function versionOf(text, topology, running = NOTHING, options = {}) {
  const { plan, configs } = await compileText(text, topology, { check: false, ...options });
  return configs && { plan, ...stored(renumber(running, { topology, configs })) };
}

/** All that a packet meets, but for the numbers of things. */
function fateOf(network, { src, packet }) {
  const { outcome, at, hops, functions, ...trace } = tracePacket(
    network,
    src.name,
    onTheWire(packet),
  );
  if (outcome !== 'delivered' && !functions.length) return 'dropped';
  const programs = hops.flatMap((hop) => hop.function?.program ?? []);
  const path = hops.map(({ node, out }) => [node, out?.link, out?.queue > 0]);
  const ambiguous = hops.some((hop) => hop.ambiguous);
  const delivered = outcome === 'delivered' && trace.packet;
  return JSON.stringify({ outcome, at, path, programs, ambiguous, delivered });
}

/** A new policy, or the last with a line added, lost or moved; and now and then a function that changes. */
function edit(random, { topology, text }) {
  const other = randomPolicy(random, topology, { payloads: random.chance(0.3) }).text;
  const lines = text.split('\n');
  const added = other.split('\n')[0].replace(/^\[ x0/, `[ y${random.between(0, 1e6)}`);
  const drop = random.pick(lines);
  const nodes = topology.nodes.map((node) =>
    node.kind === 'middlebox' && random.chance(0.3)
      ? { ...node, parameters: { ...node.parameters, dpi: { texts: [random.pick(['ab', 'xy'])] } } }
      : node,
  );
  const texts = [other, `${added}\n${text}`, lines.filter((line) => line !== drop).join('\n')];
  return { topology: { ...topology, nodes }, text: random.pick(texts) };
}

const readsPayloads = ({ configs }, host) =>
  configs.hosts.some(
    ({ node, filters }) =>
      node === host && filters.some(({ cases }) => cases.some(({ texts }) => texts.length)),
  );

test('while nodes are in neighbouring stages, each packet meets the old version or the new', async () => {
  const seen = { updates: 0, old: 0, new: 0 };
  for (const seed of seeds(20)) {
    const random = new Random(seed);
    const scenario = randomScenario(random);
    let [source, running] = [scenario, NOTHING];
    for (let round = 0; round < 5; round++) {
      const edited = round === 0 ? scenario : edit(random, source);
      const next = await versionOf(edited.text, edited.topology, running);
      if (!next) continue;
      const where = `seed ${seed}\n${source.text}\n----\n${edited.text}`;
      expect(checkVersion(next.plan, next), where).toEqual([]);
      const again = await versionOf(edited.text, edited.topology, next);
      expect(stageUpdate(next, again).nodes, where).toEqual([]);

      const update = stageUpdate(running, next);
      const networkOf = (stageOf) => {
        const states = nodeStates(running.configs);
        for (const { node, states: all } of update.nodes) states.set(node, all[stageOf()]);
        return prepareNetwork(next.topology, configsOf(update.statements, states.values()));
      };
      const [before, after] = [running, next].map(({ configs }) =>
        prepareNetwork(next.topology, configs),
      );
      const mixes = [0, 1, 1, 2].map((at) => networkOf(() => STAGES[at + random.between(0, 1)]));
      const isHitless = running !== NOTHING && update.interrupted.length === 0;
      for (let count = 0; count < 40 && isHitless; count++) {
        const probe = randomProbe(random, scenario);
        if ([running, next].every((version) => readsPayloads(version, probe.src.name))) continue;
        if (probe.kind === 'arp') continue;
        const fates = [before, after].map((network) => fateOf(network, probe));
        for (const mix of mixes) {
          const fate = fateOf(mix, probe);
          expect(fates, `${fate} ${JSON.stringify(probe.packet)}, ${where}`).toContain(fate);
          if (fates[0] !== fates[1]) seen[fate === fates[0] ? 'old' : 'new']++;
        }
      }
      for (const { states } of update.nodes) {
        for (const { capacityBps, queues } of STAGES.flatMap(
          (at) => states[at].bridge?.ports ?? [],
        ))
          expect(queues.reduce((sum, { minBps }) => sum + minBps, 0)).toBeLessThanOrEqual(
            capacityBps,
          );
      }
      seen.updates++;
      [source, running] = [edited, next];
    }
  }
  const { updates, old } = seen;
  expect(Math.min(updates, old, seen.new), JSON.stringify(seen)).toBeGreaterThan(50);
}, 600_000);

describe('only what differs is touched', () => {
  const topology = sketch('h1-s1-s2-h2 h3-s1 h4-s2 s1-s3-s2 s3-h5@10');
  const policy = (video, cap, first = '') => `${first}
    [ video : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and udp.dst = 5004 -> .* ;
      bulk : tcp.dst = 873 -> .* s3 .* ], min(video, ${video}Mbps) and max(bulk, ${cap}Mbps)
    foreach (s, d) in cross(h3, {h2, h4}): udp.dst = 53 -> .* at max(${cap}Mbps)
    [ rest : true -> .* ]`;
  async function updateBetween(...texts) {
    const running = await versionOf(texts[0], topology);
    const next = await versionOf(texts[1], topology, running, { keep: running });
    const update = stageUpdate(running, next);
    const changes = Object.fromEntries(update.nodes.map(({ node, changes }) => [node, changes]));
    return { ...update, changes };
  }

  test('a comment changes nothing', async () => {
    expect((await updateBetween(policy(5, 9), policy(5, 9, '# note'))).nodes).toEqual([]);
  });

  test('rates change queues, meters and shapers, and fall a stage before they rise', async () => {
    const { nodes, changes, needsDrain } = await updateBetween(policy(5, 50), policy(8, 20));
    expect(new Set(Object.values(changes).flatMap(Object.keys))).toEqual(
      new Set(['queues', 'meters', 'shapers']),
    );
    expect(needsDrain).toBe(false);
    const { states } = nodes.find(({ node }) => node === 'h1');
    expect(
      STAGES.map((at) => states[at].host.shapers.map((one) => one.maxBps ?? one.minBps)),
    ).toEqual([
      [5e6, 10e6],
      [5e6, 4e6],
      [8e6, 4e6],
      [8e6, 4e6],
    ]);
  });

  test('a guarantee at the top of the policy touches only its own path', async () => {
    const first =
      '[ voice : ip.src = 10.0.0.4 and ip.dst = 10.0.0.5 and udp.dst = 1 -> .* ], min(voice, 1Mbps)';
    const { changes } = await updateBetween(policy(5, 50), policy(5, 50, first));
    expect(Object.keys(changes).sort()).toEqual(['h4', 's2', 's3']);
    const one = { added: 1, changed: 0, removed: 0 };
    expect(changes.s3).toEqual({ rules: one, queues: one });
  });

  test('two versions that each fill their half of the tags stand side by side', async () => {
    const loops = (from) =>
      Array.from(
        { length: 1536 },
        (_, at) => `[ x${from + at} : ip.dst = 10.0.0.2 and udp.dst = ${at} -> .* ]`,
      );
    const line = sketch('h1-s1-s2-h2');
    const running = await versionOf(loops(0).join('\n'), line);
    const next = await versionOf(loops(2000).join('\n'), line, running);
    const { states } = stageUpdate(running, next).nodes.find(({ node }) => node === 's2');
    const tags = states.switched.bridge.rules.flatMap(({ match }) => match.vlan_vid - 0x1000 || []);
    expect([new Set(tags).size, Math.max(...tags)]).toEqual([3072, 3072]);
  });
});

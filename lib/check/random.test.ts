import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { onTheWire } from '@/lib/pipeline/testing/judge';
import { allows } from '@/lib/pipeline/testing/reference';
import { admit, IP } from '@/lib/pipeline/testing/reference-network';
import { compileText } from '@/lib/pipeline/testing/run';
import { arpRequest, randomProbe, randomScenario } from '@/lib/pipeline/testing/scenario';
import { checkConfigs } from '.';
import { describeFinding } from './findings';
import { mutate, MUTATIONS } from './testing/mutate';
import { observer, probeOf } from './testing/observe';

async function* compiledScenarios(count, ...more) {
  for (const seed of [...seeds(count), ...more]) {
    const random = new Random(seed);
    const scenario = randomScenario(random);
    const { plan, configs } = await compileText(scenario.text, scenario.topology, { check: false });
    if (configs) yield { seed, random, scenario, plan, configs };
  }
}

test('the configs of random policies pass, with no sight of the routes', async () => {
  const seen = { functions: 0, marks: 0, translations: 0, meters: 0, queues: 0 };
  for await (const { seed, scenario, plan, configs } of compiledScenarios(90)) {
    const routeless = JSON.parse(
      JSON.stringify(plan, (key, value) => (['steps', 'trees'].includes(key) ? undefined : value)),
    );
    const findings = checkConfigs(scenario.topology, routeless, configs);
    expect(findings.map(describeFinding), `seed ${seed}\n${scenario.text}`).toEqual([]);
    const text = JSON.stringify(configs).replaceAll('"mark":', '"marks":[{');
    for (const part in seen) seen[part] += Number(text.includes(`"${part}":[{`));
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(2);
}, 600_000);

/** Random packets, and the ARP requests and replies that those which are delivered call for. */
function sampleOf(random, scenario, observe) {
  const sample = [];
  for (let round = 0; round < 150; round++) {
    const { kind, src, packet } = randomProbe(random, scenario);
    // What a host counts of its own forgeries is its own affair.
    const skipFilters = kind === 'skipsFilters' || !admit(scenario, src, packet, true);
    const { statement, dst } = admit(scenario, src, packet, !skipFilters) ?? {};
    const isOwed = !['wrongMac', 'arp'].includes(kind);
    const probe = { from: src.name, packet: onTheWire(packet), skipFilters, isOwed, statement };
    sample.push({ ...probe, isToSelf: dst === src });
    const { outcome, packet: arrived } = observe(probe).trace;
    if (outcome !== 'delivered' || packet['eth.type'] !== IP) continue;
    const request = onTheWire(arpRequest(src, packet['ip.dst']));
    sample.push({ from: src.name, packet: request, isOwed: true });
    if (arrived.ip_src === packet['ip.src']) continue;
    const { eth_src, eth_dst, ip_src, ip_dst } = arrived;
    const swapped = { eth_src: eth_dst, eth_dst: eth_src, ip_src: ip_dst, ip_dst: ip_src };
    // For the policy, a reply is a packet to the sender's own address.
    const back = {
      'eth.src': eth_dst,
      'ip.src': ip_dst,
      'ip.dst': packet['ip.src'],
      'ip.dscp': arrived.ip_dscp,
    };
    const reply = { from: dst.name, packet: { ...arrived, ...swapped }, isOwed: true };
    sample.push({
      ...reply,
      statement: admit(scenario, dst, { ...packet, ...back }, true)?.statement,
    });
  }
  return sample;
}

function visitsOf({ hops }) {
  const visits = [];
  for (const { node, function: applied } of hops) {
    if (visits.at(-1)?.at !== node) visits.push({ at: node, functions: [] });
    if (applied) visits.at(-1).functions.push(applied.name);
  }
  return visits;
}

/** Another path is no harm if the policy allows it, nor is the loss of a packet that is owed nothing. */
function isHarmed({ isOwed, isToSelf, statement }, before, after) {
  if (!isOwed && (after.isDropped || before.isDropped)) return false;
  // A host may spend its own cap on packets to itself.
  if (isToSelf)
    return !isDeepStrictEqual(before.seen, { ...after.seen, meters: before.seen.meters });
  // Other functions may rightly treat it otherwise, so then only its path can be judged.
  const isTreatedOtherwise =
    statement &&
    [before, after].every(({ trace }) => /^(delivered|function-)/.test(trace.outcome)) &&
    !isDeepStrictEqual(before.trace.functions, after.trace.functions);
  if (!isTreatedOtherwise && !isDeepStrictEqual(before.seen, after.seen)) return true;
  const isDelivered = after.trace.outcome === 'delivered';
  return isDelivered && statement && !allows(statement.path, visitsOf(after.trace));
}

const OUTCOMES = {
  lost: ({ isDropped }) => isDropped,
  loop: ({ trace }) => ['loop', 'invalid-rule'].includes(trace.outcome),
  duplicate: ({ seen }) => seen.copies > 0,
  ambiguous: ({ seen }) => seen.ambiguous,
  'let-through': ({ seen }) => !seen.fate.early,
  'wrong-host': ({ trace }) => trace.outcome === 'delivered',
};

function expectToShow(finding, before, after, where) {
  const { kind, cause, example } = finding;
  const label = `${where}\n${describeFinding(finding)}`;
  const probe = probeOf(example);
  const [good, bad] = [before(probe), after(probe)];
  const isCutShort =
    ['loop', 'duplicate', 'ambiguous'].includes(kind) || /reaches .* on /.test(cause);
  const shared = isCutShort ? Math.min(bad.path.length, example.path.length) : Infinity;
  expect(bad.path.slice(0, shared), label).toEqual(example.path.slice(0, shared));
  expect(OUTCOMES[kind]?.(bad) ?? true, label).toBe(true);
  // Of two classes that have come to share something, either may be shown.
  if (/to itself$|classes need/.test(cause)) return;
  expect([bad.seen, visitsOf(bad.trace)], label).not.toEqual([good.seen, visitsOf(good.trace)]);
}

test('a mutation is caught whenever the tracer sees harm, and each example shows it', async () => {
  const harmful = Object.fromEntries(MUTATIONS.map((kind) => [kind, 0]));
  const kinds = new Set();
  // In 378, a fault hides every use of one host's meter.
  for await (const { seed, random, scenario, plan, configs } of compiledScenarios(40, 378)) {
    const { topology } = scenario;
    const before = observer(topology, configs);
    const sample = sampleOf(random, scenario, before);
    const good = sample.map(before);
    const used = new Set(good.flatMap(({ trace }) => trace.hops.flatMap(({ rules }) => rules)));
    for (const kind of MUTATIONS) {
      const mutant = mutate(random, kind, configs, used);
      if (!mutant) continue;
      const where = `seed ${seed}, ${kind}\n${scenario.text}`;
      const findings = checkConfigs(topology, plan, mutant);
      const after = observer(topology, mutant);
      // Tracing the sample is the slow part, and can refute only a verdict of no findings.
      const isNeeded = findings.length === 0 || harmful[kind] === 0;
      const harmed =
        isNeeded && sample.find((probe, at) => isHarmed(probe, good[at], after(probe)));
      if (harmed) {
        harmful[kind]++;
        expect(findings, `${where}\n${JSON.stringify(harmed)}`).not.toEqual([]);
      }
      for (const finding of findings) {
        kinds.add(finding.kind);
        if (finding.example) expectToShow(finding, before, after, where);
      }
    }
  }
  for (const count of Object.values(harmful))
    expect(count, JSON.stringify(harmful)).toBeGreaterThan(0);
  const common = 'lost let-through duplicate ambiguous changed path guarantee cap counter arp';
  expect([...kinds]).toEqual(expect.arrayContaining(common.split(' ')));
}, 600_000);

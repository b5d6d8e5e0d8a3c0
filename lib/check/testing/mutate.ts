// Small faults, put into a copy of good configs.

const others = (items, one) => items.filter((item) => item !== one);
const nudged = (random, value) => value + random.pick([-1, 1]);

/** Each changes one rule of a bridge in place, or gives false if the rule has no such part. */
const OF_RULES = {
  dropRule: (random, rule, bridge) => bridge.rules.splice(bridge.rules.indexOf(rule), 1),
  port(random, rule, bridge) {
    const output = rule.actions.find(({ type }) => type === 'output');
    const ports = bridge.rules.flatMap(({ actions }) => actions.flatMap(({ port }) => port ?? []));
    return output && (output.port = random.pick([...others(ports, output.port), 99]));
  },
  secondOutput(random, rule) {
    const output = rule.actions.find(({ type }) => type === 'output');
    return output && rule.actions.push(output);
  },
  tag(random, { actions }) {
    const set = actions.find(({ field }) => field === 'vlan_vid');
    return set && (set.value = nudged(random, set.value));
  },
  matchedTag: (random, { match }) =>
    match.vlan_vid > 0 && (match.vlan_vid = nudged(random, match.vlan_vid)),
  priority(random, rule, { rules }) {
    const { priority } = random.pick(rules.filter(({ table }) => table === rule.table));
    rule.priority = Math.max(0, priority + random.between(-1, 1));
    return true;
  },
  widerMatch(random, { match }) {
    const field = random.pick(Object.keys(match));
    return field && delete match[field];
  },
  dropAction: (random, { actions }) =>
    actions.length > 0 && actions.splice(random.between(0, actions.length - 1), 1),
  writtenValue(random, { actions }) {
    const set = random.pick(actions.filter(({ type, mask }) => type === 'setField' && !mask));
    return set && (set.value = nudged(random, set.value));
  },
  queue(random, { actions }) {
    const set = actions.find(({ type }) => type === 'setQueue');
    return set && ((set.queue = nudged(random, set.queue)), true);
  },
  meter(random, rule, { meters }) {
    const ids = [undefined, ...meters.map(({ id }) => id)];
    return meters.length > 0 && ((rule.meter = random.pick(others(ids, rule.meter))), true);
  },
  counter(random, rule) {
    const { counts } = rule;
    rule.counts =
      counts && random.pick([undefined, { ...counts, statement: counts.statement ^ 1 }]);
    return counts;
  },
};

const filtersOf = ({ hosts }) => hosts.flatMap(({ filters }) => filters);
const casesOf = (configs) => filtersOf(configs).flatMap(({ cases }) => cases);
const shapersOf = ({ hosts }) => hosts.flatMap(({ shapers }) => shapers);

/** Where to pick a part from, and what to do to it. */
const OF_PARTS = {
  queueRate: [
    ({ bridges }) => bridges.flatMap(({ ports }) => ports.flatMap(({ queues }) => queues)),
    (random, queue) => (queue.minBps = 1),
  ],
  meterRate: [
    ({ bridges }) => bridges.flatMap(({ meters }) => meters),
    (random, meter) => (meter.rateBps = nudged(random, meter.rateBps)),
  ],
  dropCase: [
    filtersOf,
    (random, { cases }) => cases.splice(random.between(0, cases.length - 1), 1),
  ],
  caseVerdict: [
    casesOf,
    (random, one) => Object.assign(one, { drops: !one.drops, counts: undefined }),
  ],
  caseMark: [
    (configs) => casesOf(configs).filter(({ mark }) => mark),
    (random, one) => (one.mark = random.pick([undefined, nudged(random, one.mark)])),
  ],
  caseText: [
    (configs) => casesOf(configs).filter(({ texts }) => texts.length > 0),
    (random, one) => (one.texts = random.pick([[], [`${one.texts[0]}x`]])),
  ],
  caseShaper: [
    (configs) => casesOf(configs).filter(({ shaper }) => shaper),
    (random, one) => (one.shaper = random.pick([undefined, 1, 2])),
  ],
  shaperMin: [
    (configs) => shapersOf(configs).filter(({ minBps }) => minBps),
    (random, shaper) => (shaper.minBps = 1),
  ],
  shaperMax: [
    shapersOf,
    (random, shaper) => (shaper.maxBps = nudged(random, shaper.maxBps ?? 9e6)),
  ],
};

export const MUTATIONS = [...Object.keys(OF_RULES), ...Object.keys(OF_PARTS)];

/** Undefined if the configs have no part of that kind. Rules in `used` are picked more often. */
export function mutate(random, kind, good, used) {
  const configs = JSON.parse(JSON.stringify(good));
  if (kind in OF_PARTS) {
    const [partsOf, change] = OF_PARTS[kind];
    const part = random.pick(partsOf(configs));
    return part && (change(random, part), configs);
  }
  const onlyUsed = random.chance(0.8);
  const rules = configs.bridges.flatMap((bridge, at) =>
    bridge.rules
      .filter((rule, index) => !onlyUsed || used.has(good.bridges[at].rules[index]))
      .map((rule) => [rule, bridge]),
  );
  return random.shuffled(rules).some((one) => OF_RULES[kind](random, ...one)) ? configs : undefined;
}

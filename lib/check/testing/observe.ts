// What the tracer shows of single packets, as a second opinion on the checker's sets.
import { prepareNetwork, tracePacket } from '@/lib/deploy/simulator/trace';
import { onTheWire } from '@/lib/pipeline/testing/judge';
import { numberOf } from '@/lib/pipeline/testing/reference-network';

const DROPS = ['host-drop', 'no-rule', 'drop-rule', 'arrival-port'];

/** Gives a function from a probe to its trace, and to all in it that a user could notice but the way. */
export function observer(topology, configs) {
  // The checker takes a function with no implementation to return every frame, as an appliance does.
  const functions = configs.functions.map((one) =>
    one.program === 'missing' ? { ...one, program: 'external' } : one,
  );
  const network = prepareNetwork(topology, { ...configs, functions });
  const bridges = new Map(configs.bridges.map((bridge) => [bridge.node, bridge]));
  return ({ from, packet, skipFilters }) => {
    const trace = tracePacket(network, from, packet, { skipFilters });
    const { outcome, at, hops, filter } = trace;
    const bridged = hops.filter(({ node }) => bridges.has(node));
    const isDropped = DROPS.includes(outcome);
    const shapers = configs.hosts.find(({ node }) => node === from)?.shapers;
    const queueAt = ({ node, out }) =>
      bridges
        .get(node)
        .ports.find(({ port }) => port === out.port)
        ?.queues.find(({ id }) => id === out.queue);
    const seen = {
      fate: isDropped ? { early: bridged.length <= 1 } : { outcome, at },
      packet: outcome === 'delivered' && { ...trace.packet, vlans: trace.packet.vlans ?? [] },
      copies: trace.copies.length,
      ambiguous: hops.some((hop) => hop.ambiguous),
      counts: [filter, ...hops.flatMap(({ rules }) => rules)].flatMap((one) => one?.counts ?? []),
      meters: bridged.flatMap(({ node, rules }) =>
        rules.flatMap(({ meter }) => bridges.get(node).meters.filter(({ id }) => id === meter)),
      ),
      queues: bridged
        .filter(({ out }) => out?.queue)
        .map((hop) => [hop.out.queue, queueAt(hop)?.minBps]),
      shaper: !isDropped && shapers?.find(({ id }) => id === filter?.shaper),
    };
    const path = [from, ...hops.flatMap(({ out }) => out?.peer ?? [])];
    return { trace, seen, path, isDropped };
  };
}

/** The probe that a finding's example describes. A second tag stays as the type that a bridge reads. */
export function probeOf({ from, packet, unfiltered }) {
  const fields = {};
  const texts = [];
  for (const test of packet.split(' and ')) {
    const [field, relation, value] = test.split(' ');
    if (relation === 'contains') texts.push(JSON.parse(value));
    else fields[field] = /[.:]/.test(value) ? numberOf(value) : Number(value);
  }
  return {
    from,
    packet: onTheWire({ ...fields, payload: texts.join(' ') }),
    skipFilters: unfiltered,
  };
}

// Holds the tracer's account of the emitted configs against the reference interpreter.
import { expect } from 'vitest';
import { prepareNetwork, tracePacket } from '@/lib/deploy/simulator/trace';
import { viewStatement } from '../view-statement';
import { allows } from './reference';
import {
  admit,
  applyFunction,
  ARP,
  IP,
  isWithin,
  numberOf,
  ownerOf,
  parametersOf,
} from './reference-network';
import { arpRequest } from './scenario';

/** What a run should come across, if it is to prove anything. */
export const CASES =
  `honest forgedMac forgedIp wrongMac unowned toItself ourTag twoTags skipsFilters arp reply
  delivered deliveredTagged deliveredMarked deliveredReply droppedByHost droppedByBridge droppedByFunction
  queued metered shaped carriedByHost functionAtHost functionAtSwitch functionAtMiddlebox`.split(
    /\s+/,
  );

/** From the reference's form of a packet to the tracer's. */
export function onTheWire({ 'vlan.id': id, 'vlan.pcp': pcp, innerTag, ...packet }) {
  return {
    ...Object.fromEntries(
      Object.entries(packet).map(([field, value]) => [field.replace('.', '_'), value]),
    ),
    vlans: [id === undefined ? undefined : { id, pcp }, innerTag].filter(Boolean),
  };
}

function replyTo(packet) {
  const swap = (field) => field.replace(/src|dst/, (end) => (end === 'src' ? 'dst' : 'src'));
  return Object.fromEntries(Object.entries(packet).map(([field, value]) => [swap(field), value]));
}

function visitsOf({ hops }) {
  const visits = [];
  for (const { node, function: applied } of hops) {
    if (visits.at(-1)?.at !== node) visits.push({ at: node, functions: [] });
    if (applied) visits.at(-1).functions.push(applied.name);
  }
  return visits;
}

export class Judge {
  /** Every packet that was traced, for another judge to follow. */
  traced = [];
  private network;
  private insideAddresses = new Map();

  /** `seen` counts the kinds of case that came up. */
  constructor(
    private scenario,
    private compiled,
    private seen,
    private label,
  ) {
    this.network = prepareNetwork(scenario.topology, compiled.configs);
  }

  /** A probe with `inside` is a reply to the translation of that address. */
  check(probe) {
    const { kind, src, packet, inside } = probe;
    const skipFilters = kind === 'skipsFilters';
    const trace = tracePacket(this.network, src.name, onTheWire(packet), { skipFilters });
    this.traced.push({ from: src.name, packet: onTheWire(packet), trace });
    this.count(kind);
    try {
      expect(trace.copies).toEqual([]);
      expect(trace.hops.filter((hop) => hop.ambiguous)).toEqual([]);
      if (packet['eth.type'] === ARP) return this.checkArp(probe, trace);
      const meant = inside === undefined ? packet : { ...packet, 'ip.dst': inside };
      const { dst, statement } = admit(this.scenario, src, meant, !skipFilters) ?? {};
      const isDropped =
        !statement ||
        this.compiled.report.statements.find(({ name }) => name === statement.name).drops;
      if (isDropped) this.checkDropped(trace, src, dst, statement);
      else this.checkCarried(probe, trace, dst, statement);
    } catch (error) {
      error.message += `\n${this.label}, ${kind} from ${src.name}: ${JSON.stringify(packet)}, ${trace.outcome} at ${trace.at}\n${this.scenario.text}`;
      throw error;
    }
  }

  private count(what, happened = true) {
    if (happened) this.seen[what] = (this.seen[what] ?? 0) + 1;
  }

  private counted({ filter, hops }) {
    return [filter, ...hops.flatMap(({ rules }) => rules)]
      .filter((step) => step?.counts)
      .map(({ counts }) => `${this.compiled.configs.statements[counts.statement]} ${counts.as}`);
  }

  private checkDropped(trace, src, dst, statement) {
    this.count(trace.outcome === 'host-drop' ? 'droppedByHost' : 'droppedByBridge');
    expect(trace.outcome).not.toBe('delivered');
    expect(trace.hops.slice(0, -1).flatMap(({ rules }) => rules)).toEqual([]);
    // Rules that hosts share may count a packet to its own sender, and a host its own forgery.
    if (dst === src || (!dst && trace.outcome === 'host-drop')) return;
    expect(['host-drop', 'drop-rule', 'no-rule']).toContain(trace.outcome);
    expect(this.counted(trace)).toEqual(statement ? [`${statement.name} sent`] : []);
  }

  private checkCarried(probe, trace, dst, statement) {
    const { src, packet, inside } = probe;
    const { topology } = this.scenario;
    const pair = { src: src.name, dst: dst.name };
    const { route } = viewStatement(this.compiled.plan, topology, statement.name, pair).selected;
    let expected = { ...packet, 'eth.dst': numberOf(dst.mac) };
    const ran = [];
    for (const placed of route.functions) {
      if (!expected) break;
      expect(topology.nodes.find(({ name }) => name === placed.at).functions).toContain(
        placed.name,
      );
      ran.push(placed);
      const parameters = parametersOf(this.scenario, placed);
      expected = applyFunction(parameters, expected);
      if (expected?.['eth.type'] === IP && parameters.pool && inside === undefined)
        expected = {
          ...expected,
          'ip.src': this.translation(placed, parameters.pool, expected['ip.src']),
        };
    }
    const links = trace.hops.flatMap(({ out }) => out?.link ?? []);
    expect(trace.functions).toEqual(ran);
    expect(links).toEqual(expected ? route.links : route.links.slice(0, links.length));
    this.checkRates(probe, trace, statement);
    if (!expected) {
      this.count('droppedByFunction');
      expect(trace.outcome).toMatch(/^function-(drop|tagged)$/);
      expect(this.counted(trace)).toEqual([`${statement.name} sent`]);
      return;
    }

    expect([trace.outcome, trace.at]).toEqual(['delivered', dst.name]);
    expect(trace.packet).toEqual(
      onTheWire(inside === undefined ? expected : { ...expected, 'ip.dst': inside }),
    );
    expect(this.counted(trace)).toEqual([`${statement.name} sent`, `${statement.name} delivered`]);
    expect(allows(statement.path, visitsOf(trace))).toBe(true);
    this.count('delivered');
    this.count('deliveredTagged', packet['vlan.id'] !== undefined);
    this.count('deliveredMarked', trace.filter?.mark !== undefined);
    this.count('deliveredReply', inside !== undefined);
    this.count(
      'carriedByHost',
      route.path.slice(1, -1).some((name) => name.startsWith('h')),
    );
    for (const { at } of ran)
      this.count(`functionAt${{ h: 'Host', s: 'Switch', m: 'Middlebox' }[at[0]]}`);

    this.check({
      kind: 'arp',
      src,
      packet: arpRequest(src, packet['ip.dst'] ?? numberOf(dst.ip)),
      owner: dst,
    });
    if (expected['ip.src'] !== packet['ip.src'])
      this.check({ kind: 'reply', src: dst, packet: replyTo(expected), inside: packet['ip.src'] });
  }

  /** The configs choose the address. It must be in the pool, and stand for no other. */
  private translation({ name, at }, pool, source) {
    const { program } = this.compiled.configs.functions.find(
      (one) => one.node === at && one.name === name,
    );
    const found = program.nat.translations.find(
      ({ from }) => source >= from.address && source < from.address + 2 ** (32 - from.length),
    );
    // What an earlier NAT has translated may keep its source.
    if (!found && !ownerOf(this.scenario.hosts, source)) return source;
    const translated = source - found.from.address + found.to.address;
    expect(isWithin(pool, translated)).toBe(true);
    expect(this.insideAddresses.get(translated) ?? source).toBe(source);
    this.insideAddresses.set(translated, source);
    return translated;
  }

  private checkRates({ kind, packet }, { hops, filter }, statement) {
    const { statements, bridges, hosts } = this.compiled.configs;
    const bridgeAt = (name) => bridges.find(({ node }) => node === name);
    const queues = hops
      .filter(({ node, out }) => out && bridgeAt(node))
      .map(({ node, out }) =>
        bridgeAt(node)
          .ports.find(({ port }) => port === out.port)
          ?.queues.find(({ id }) => id === out.queue),
      );
    expect(queues.map((queue) => statements[queue?.statement])).toEqual(
      queues.map(() => (statement.min ? statement.name : undefined)),
    );
    const metered = hops
      .filter(({ rules }) => rules.length > 0)
      .map(({ rules }) => rules.filter(({ meter }) => meter !== undefined).length);
    expect(metered).toEqual(
      metered.map((_, index) => Number(index === 0 && Boolean(statement.max))),
    );
    this.count('queued', statement.min);
    this.count('metered', statement.max);
    if (kind === 'skipsFilters') return;

    const shaper = hosts
      .find(({ node }) => node === hops[0].node)
      ?.shapers.find(({ id }) => id === filter?.shaper);
    const isShaped =
      (statement.min || statement.max) &&
      packet['eth.type'] === IP &&
      packet['vlan.id'] === undefined;
    expect(shaper && [statements[shaper.statement], shaper.minBps > 0, shaper.maxBps > 0]).toEqual(
      isShaped ? [statement.name, statement.min, statement.max] : undefined,
    );
    this.count('shaped', isShaped);
  }

  /** A request for the address of an `owner` that the asker may send to must be answered. */
  private checkArp({ src, packet, owner }, trace) {
    if (!owner && trace.outcome !== 'delivered') return;
    const mac = numberOf((owner ?? ownerOf(this.scenario.hosts, packet['arp.tpa'])).mac);
    expect([trace.outcome, trace.at]).toEqual(['delivered', src.name]);
    expect(trace.hops.filter(({ rules }) => rules.length > 0)).toHaveLength(1);
    const answer = {
      'arp.op': 2,
      'arp.sha': mac,
      'arp.spa': packet['arp.tpa'],
      'arp.tha': packet['arp.sha'],
      'arp.tpa': packet['arp.spa'],
    };
    expect(trace.packet).toEqual(
      onTheWire({ 'eth.src': mac, 'eth.dst': packet['eth.src'], 'eth.type': ARP, ...answer }),
    );
  }
}

// Small provisioning problems, and their answers by trying everything. It shares no code with the compiler.
import { topologyOf } from '@/lib/pipeline/testing/generate';

export const ROUND = {
  capacities: [60e6, 100e6, 100e6, 150e6],
  rates: [10e6, 20e6, 30e6, 45e6, 60e6],
};
export const AWKWARD = {
  capacities: [50e6, 100e6, 99_999_999],
  rates: [16_666_666, 16_666_667, 33_333_333, 33_333_334, 50_000_001],
};
export const EXTREME = {
  capacities: [400e9, 400e9, 200e9, 200e9 + 1e3],
  rates: [1e3, 2e3, 100e9, 200e9, 200e9 - 1e3, 400e9 - 1e3],
};

/** Three or four switches, hosts with one link each, and classes that may have to pass or avoid a switch. */
export function randomInstance(random, { capacities, rates }) {
  const switches = random.list(3, 4, (index) => `s${index}`);
  const hosts = ['h0', 'h1', 'h2'];
  const link = (a, b, scale = 1) => ({
    a,
    b,
    capacityBps: random.pick(capacities) * scale,
    halfDuplex: random.chance(0.15),
  });
  const ring = switches.map((name, index) => link(name, switches[(index + 1) % switches.length]));
  const chords = random.list(0, 1, () => link(...random.shuffled(switches).slice(0, 2)));
  const uplinks = hosts.map((name) => link(name, random.pick(switches), random.pick([1, 4, 4])));
  const nodes = [
    ...hosts.map((name) => ({ name, kind: 'host' })),
    ...switches.map((name) => ({ name, kind: 'switch' })),
  ];
  const topology = topologyOf(nodes, [...ring, ...chords, ...uplinks]);
  const classes = random.list(2, 5, () => {
    const [src, dst] = random.shuffled(hosts);
    const others = switches.filter((name) =>
      uplinks.every(({ a, b }) => b !== name || (a !== src && a !== dst)),
    );
    const avoid =
      others.length > 0 && switches.length > 3 && random.chance(0.1) ? others[0] : undefined;
    return {
      src,
      dst,
      bps: random.pick(rates),
      avoid,
      via: !avoid && random.chance(0.3) ? random.pick(switches) : undefined,
    };
  });
  return withText({ topology, classes });
}

export function withText({ topology, classes }) {
  const lines = classes.map(({ src, dst, bps, via, avoid }, index) => {
    const [from, to] = [src, dst].map(
      (name) => topology.nodes.find((node) => node.name === name).ip,
    );
    const path = via ? `.* ${via} .*` : avoid ? `!(.* ${avoid} .*)` : '.*';
    return `[ x${index} : ip.src = ${from} and ip.dst = ${to} and udp.dst = ${index} -> ${path} ], min(x${index}, ${bps}bps)`;
  });
  return { topology, classes, text: lines.join('\n') };
}

/** What a crossing is charged to. */
const lane = (links, link, from) =>
  2 * link + Number(links[link].b === from && !links[link].halfDuplex);

/** Every walk, as lanes, that never comes back to a node without having passed its waypoint in between. */
function walksOf({ links }, { src, dst, via, avoid }) {
  const walks = [];
  const extend = (at, passed, seen, lanes) => {
    if (at === dst && passed) walks.push(lanes);
    if (at.startsWith('h') && lanes.length > 0) return;
    links.forEach(({ a, b }, link) => {
      const next = a === at ? b : b === at ? a : undefined;
      const key = `${next} ${passed || next === via}`;
      if (next && next !== avoid && !seen.includes(key))
        extend(next, passed || next === via, [...seen, key], [...lanes, lane(links, link, at)]);
    });
  };
  extend(src, !via, [], []);
  return walks;
}

/** For each objective: its value, its value on the links between switches, and bit/s × hops. */
function measure({ links }, loads) {
  const length = loads.reduce((sum, load) => sum + load, 0);
  const peaks = (level) => {
    const levels = loads.map((load, index) => level(load, links[index >> 1]));
    return {
      value: Math.max(...levels),
      inner: Math.max(...levels.filter((_, index) => links[index >> 1].a.startsWith('s'))),
      length,
    };
  };
  return {
    shortest: { value: length, inner: 0, length },
    'min-max-ratio': peaks((load, { capacityBps }) => load / capacityBps),
    'min-max-reserved': peaks((load) => load),
  };
}

/** Undefined when nothing fits. A class with `lanes` is held to them. */
export function bestByExhaustion({ topology, classes }) {
  const walks = classes.map((one) => (one.lanes ? [one.lanes] : walksOf(topology, one)));
  const loads = topology.links.flatMap(() => [0, 0]);
  let best;
  const choose = (index) => {
    if (loads.some((load, at) => load > topology.links[at >> 1].capacityBps)) return;
    if (index === classes.length) {
      const found = measure(topology, loads);
      best ??= found;
      for (const [name, { inner, length }] of Object.entries(found)) {
        if (inner < best[name].inner || (inner === best[name].inner && length < best[name].length))
          best[name] = found[name];
      }
      return;
    }
    for (const lanes of walks[index]) {
      for (const at of lanes) loads[at] += classes[index].bps;
      choose(index + 1);
      for (const at of lanes) loads[at] -= classes[index].bps;
    }
  };
  choose(0);
  return best;
}

/**
 * With some links down: the classes that have no walk left, and the least harm that the rest can come
 * to. That is guarantees lost, then those lost by classes whose `lanes` are whole, then such classes moved.
 */
export function leastHarmByExhaustion({ topology, classes }, down) {
  const isWhole = (lanes) => lanes?.every((at) => !down.includes(at >> 1)) ?? false;
  const walks = classes.map((one) => walksOf(topology, one).filter(isWhole));
  const loads = topology.links.flatMap(() => [0, 0]);
  let least = { lost: Infinity };
  const choose = (index, harm) => {
    if (loads.some((load, at) => load > topology.links[at >> 1].capacityBps)) return;
    const order = harm.lost - least.lost || harm.robbed - least.robbed || harm.moved - least.moved;
    if (order >= 0) return;
    if (index === classes.length) return void (least = harm);
    const { bps, lanes: before } = classes[index];
    const claim = Number(isWhole(before));
    for (const lanes of walks[index]) {
      for (const at of lanes) loads[at] += bps;
      const moves = claim * Number(lanes.join() !== before?.join());
      choose(index + 1, { ...harm, moved: harm.moved + moves });
      for (const at of lanes) loads[at] -= bps;
    }
    const lost = harm.lost + Number(walks[index].length > 0);
    choose(index + 1, { ...harm, lost, robbed: harm.robbed + claim });
  };
  choose(0, { lost: 0, robbed: 0, moved: 0 });
  return { cutOff: [...classes.keys()].filter((index) => walks[index].length === 0), ...least };
}

export function lanesOf({ links }, { path, links: crossed }) {
  return crossed.map((link, hop) => lane(links, link, path[hop]));
}

/** Checks that a report's paths are the classes' own, and adds them up in exact integers. */
export function loadsOfReport({ topology, classes }, { guaranteed }) {
  const loads = topology.links.flatMap(() => [0n, 0n]);
  classes.forEach((one, index) => {
    const lanes = lanesOf(topology, guaranteed[index]);
    const isAllowed = walksOf(topology, one).some((walk) => walk.join() === lanes.join());
    if (!isAllowed || guaranteed[index].minBps !== one.bps)
      throw new Error(`${guaranteed[index].path} is no path of x${index}`);
    for (const at of lanes) loads[at] += BigInt(one.bps);
  });
  const overbooked = [...loads.keys()].filter(
    (at) => loads[at] > BigInt(topology.links[at >> 1].capacityBps),
  );
  return { overbooked, ...measure(topology, loads.map(Number)) };
}

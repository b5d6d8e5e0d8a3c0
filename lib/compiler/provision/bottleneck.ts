import { balance } from './balance';
import { hotCuts, leastWeights } from './bounds';
import { gatewaysOf } from './gateways';
import { objectiveValue, type Problem } from './problem';
import { Routing } from './routing';

/** Trying a link's removal takes a search for each group, so only cuts up to this size are trimmed. */
const MOST_TRIMMED = 64;

/** Why demands do not fit. */
export interface Bottleneck {
  /**
   * `cut`: the demands must all cross these links, which are too small. `mix`: they compete for the
   * links in a less simple way. `packing`: the links are overloaded in the best attempt found, and
   * what stands in the way is that a demand cannot be split.
   */
  kind: 'cut' | 'mix' | 'packing';
  resources: number[];
  demands: number[];
  /** For a cut: what must cross it, counting each crossing. */
  neededBps: number;
  capacityBps: number;
  /** For a cut or a mix, the least that the demands must fall by. Otherwise, the attempt's overload. */
  shortfallBps: number;
  /** Every demand is known to fit when scaled by this. */
  fittingFraction: number;
}

interface Pressure {
  weights: Float64Array;
  least: Float64Array;
  needed: number;
  room: number;
  ratio: number;
}

function pressureOn(routing: Routing, weights: Float64Array): Pressure {
  const { demands, network } = routing.problem;
  const least = leastWeights(routing, weights);
  const needed = least.reduce((sum, weight, demand) => sum + weight * demands[demand].bps, 0);
  const room = weights.reduce(
    (sum, weight, resource) => sum + weight * network.capacityBps[resource],
    0,
  );
  return { weights, least, needed, room, ratio: room > 0 ? needed / room : 0 };
}

const supportOf = (values: Float64Array): number[] =>
  [...values.keys()].filter((index) => values[index] > 0);

/** Balances the routing, and gives the set of links that it shows to be the most pressed. */
function tightestCut(
  routing: Routing,
  certificate: Float64Array | undefined,
): { cut: Pressure; peak: number } {
  const { problem, gauge, loads } = routing;
  const cutOf = (resources: number[]): Pressure => {
    const weights = new Float64Array(loads.length);
    for (const resource of resources) weights[resource] = 1;
    return pressureOn(routing, weights);
  };
  const tighter = (a: Pressure, b: Pressure): Pressure => (b.ratio > a.ratio ? b : a);
  const ownRatio = (resource: number): number =>
    gauge.isContested[resource] ? 0 : gauge.level(resource, loads[resource]);
  const fullestOwn = [...loads.keys()].reduce((a, b) => (ownRatio(b) > ownRatio(a) ? b : a));
  const suspects = [
    [fullestOwn],
    gatewaysOf(routing)[0]?.resources ?? [],
    certificate ? supportOf(certificate) : [],
  ];
  let cut = suspects.map(cutOf).reduce(tighter);
  let peak = objectiveValue(problem, loads);
  for (const heat of balance(routing)) {
    peak = Math.min(peak, objectiveValue(problem, loads));
    for (const weights of heat ? hotCuts(heat) : [])
      cut = tighter(cut, pressureOn(routing, weights));
    if (peak <= cut.ratio * 1.001) break;
  }
  const members = supportOf(cut.weights);
  for (const resource of members.length <= MOST_TRIMMED ? members : []) {
    const smaller = pressureOn(routing, cut.weights.with(resource, 0));
    if (smaller.ratio >= cut.ratio) cut = smaller;
  }
  return { cut, peak };
}

/** Explains a problem that is proven to have no plan, perhaps by the weights of `certificate`. */
export function findBottleneck(
  problem: Problem,
  certificate: Float64Array | undefined,
  deadline: number,
): Bottleneck {
  const routing = new Routing({ ...problem, objective: 'min-max-ratio' }, deadline);
  const { capacityBps } = problem.network;
  const { cut, peak } = tightestCut(routing, certificate);
  const sum = (resources: number[], values: Float64Array): number =>
    resources.reduce((total, resource) => total + values[resource], 0);
  const pressure = cut.ratio > 1 || !certificate ? cut : pressureOn(routing, certificate);
  if (pressure.ratio > 1) {
    const resources = supportOf(pressure.weights);
    return {
      kind: pressure === cut ? 'cut' : 'mix',
      resources,
      demands: supportOf(pressure.least),
      neededBps: pressure.needed,
      capacityBps: sum(resources, capacityBps),
      shortfallBps: Math.ceil(
        (pressure.needed - pressure.room) / pressure.least.reduce((a, b) => Math.max(a, b)),
      ),
      fittingFraction: 1 / peak,
    };
  }
  const resources = [...capacityBps.keys()].filter(
    (resource) => routing.loads[resource] > capacityBps[resource],
  );
  const [neededBps, room] = [sum(resources, routing.loads), sum(resources, capacityBps)];
  const demands = [...problem.demands.keys()].filter((demand) =>
    routing.overloads(demand, capacityBps),
  );
  return {
    kind: 'packing',
    resources,
    demands,
    neededBps,
    capacityBps: room,
    shortfallBps: neededBps - room,
    fittingFraction: 1 / peak,
  };
}

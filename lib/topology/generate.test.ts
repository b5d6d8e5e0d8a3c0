import { describe, expect, it } from 'vitest';
import { GENERATORS, generateTopology } from './generate';
import { accepted } from './testing/outcomes';

/** How many nodes have each prefix and number of links, as `core×4: 4`. */
function census({ nodes, links }) {
  const counts = {};
  for (const { name } of nodes) {
    const degree = links.filter(({ a, b }) => a === name || b === name).length;
    const key = `${name.replace(/\d+/, '')}×${degree}`;
    counts[key] = (counts[key] ?? 0) + 1;
  }
  return counts;
}

describe('generators', () => {
  it.each([
    ['fat-tree', { k: 6 }, { 'core×6': 9, 'agg×6': 18, 'edge×6': 18, 'h×1': 54 }],
    ['balanced-tree', { fanout: 3, hosts: 1 }, { 's×3': 1, 's×4': 3, 's×2': 9, 'h×1': 9 }],
    ['leaf-spine', { spines: 3, leaves: 4 }, { 'spine×4': 3, 'leaf×5': 4, 'h×1': 8 }],
    ['ring', { switches: 5 }, { 's×3': 5, 'h×1': 5 }],
    ['line', { switches: 5 }, { 's×2': 2, 's×3': 3, 'h×1': 5 }],
  ])('makes a connected %s, with each node in its own place', (kind, parameters, expected) => {
    const { topology, diagnostics } = generateTopology(kind, parameters, 5);
    const { nodes, links } = topology;
    expect([census(topology), diagnostics]).toEqual([expected, []]);
    expect(new Set(links.map(({ capacityBps }) => capacityBps))).toEqual(new Set([5]));
    expect(new Set(links.map(({ a, b }) => [a, b].sort().join())).size).toBe(links.length);
    expect(new Set(nodes.map(({ x, y }) => `${x} ${y}`)).size).toBe(nodes.length);
    expect(accepted(JSON.stringify(topology)).topology).toEqual(topology);
  });

  it.each(GENERATORS)('knows the size of a $kind before it builds one', (generator) => {
    for (const bound of ['min', 'default']) {
      const values = Object.fromEntries(generator.parameters.map((p) => [p.name, p[bound]]));
      const { nodes, links } = generateTopology(generator.kind, values).topology;
      expect(generator.size(values)).toEqual({ nodes: nodes.length, links: links.length });
    }
  });

  it.each([
    ['at most 20,000 nodes', 'balanced-tree', { fanout: 1000, depth: 13 }],
    ['at most 100,000 links', 'leaf-spine', { spines: 1000, leaves: 1000 }],
    ['k must be an even number', 'fat-tree', { k: 3 }],
    ['switches must be a whole number from 3 to 20,000', 'ring', { switches: 2 }],
    ['hosts must be a whole number', 'line', { hosts: NaN }],
    ['has no "k"', 'ring', { k: 4 }],
    ['no generator "torus"', 'torus', {}],
    ['capacity of 0 bit/s', 'ring', {}, 0],
  ])('refuses with "%s"', (message, ...call) => {
    const { topology, diagnostics } = generateTopology(...call);
    expect(topology).toBeUndefined();
    expect(diagnostics[0].message).toContain(message);
  });
});

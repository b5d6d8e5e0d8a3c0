import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from './testing/run';
import { randomScenario } from './testing/scenario';
import { arcsOf, viewClassUses, viewUsage } from './usage';
import { viewStatement } from './view-statement';

/** How often a route goes that way, read from its names alone. */
function timesThrough({ path, links }, topology, part, direction) {
  return links.filter((link, hop) => {
    if ('node' in part) return path[direction === 'out' ? hop : hop + 1] === part.node;
    return link === part.link && path[hop] === topology.links[link][direction[0]];
  }).length;
}

test('the users of each link and node are the routes that cross it', async () => {
  const seen = { reserved: 0, bestEffort: 0, twice: 0 };
  for (const seed of seeds(60)) {
    const { topology, text } = randomScenario(new Random(seed));
    const { plan, report } = await compileText(text, topology, { check: false });
    if (!plan) continue;
    const views = plan.statements.map(({ name }) => viewStatement(plan, topology, name));
    if (views.some(({ classes }) => classes > 200)) continue;
    const parts = [
      ...topology.links.map((_, link) => ({ link })),
      ...topology.nodes.map(({ name }) => ({ node: name })),
    ];
    for (const part of parts) {
      for (const [direction, uses] of Object.entries(viewUsage(plan, topology, part))) {
        const where = `seed ${seed}, ${JSON.stringify(part)} ${direction}`;
        const expected = views.flatMap(({ name, routes }) => {
          const crossing = routes
            .map((route) => ({ ...route, times: timesThrough(route, topology, part, direction) }))
            .filter(({ times }) => times > 0);
          seen.twice += crossing.filter(({ times, minBps }) => times > 1 && minBps > 0).length;
          if (crossing.length === 0) return [];
          const reservedBps = crossing.reduce((sum, { times, minBps }) => sum + times * minBps, 0);
          seen[reservedBps > 0 ? 'reserved' : 'bestEffort']++;
          const links = [...new Set(crossing.flatMap((route) => route.links))].sort(
            (a, b) => a - b,
          );
          const goes = (link, way) =>
            crossing.some((route) => timesThrough(route, topology, { link }, way) > 0);
          return {
            ...{ name, classes: crossing.length, reservedBps },
            links: links.map((link) => ({ link, ab: goes(link, 'ab'), ba: goes(link, 'ba') })),
          };
        });
        expect(uses, where).toEqual(expected.sort((a, b) => b.reservedBps - a.reservedBps));
        if ('link' in part) {
          const total = uses.reduce((sum, { reservedBps }) => sum + reservedBps, 0);
          expect(total, where).toBe(report.reserved[part.link][`${direction}Bps`]);
        }
      }
    }
  }
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(0);
});

test("a statement's classes come in pages, with none lost or repeated", async () => {
  const topology = sketch('h1-s1 h2-s1 h3-s1 s1-s2 s2-h4 s2-h5');
  const { plan } = await compileText('[ all : true -> .* ]', topology);
  const pairs = (offset) => {
    const arcs = arcsOf(topology, { link: 3 }).ab;
    const page = viewClassUses({ plan, topology }, plan.statements[0], arcs, { offset, limit: 4 });
    expect(page.total).toBe(6);
    return page.classes.map(({ path }) => path.join(' '));
  };
  expect([pairs(0), pairs(4), pairs(8)]).toEqual([
    ['h1 s1 s2 h4', 'h1 s1 s2 h5', 'h2 s1 s2 h4', 'h2 s1 s2 h5'],
    ['h3 s1 s2 h4', 'h3 s1 s2 h5'],
    [],
  ]);
  expect(viewUsage(plan, topology, { link: 6 })).toBeUndefined();
  expect(viewUsage(plan, topology, { node: 'h6' })).toBeUndefined();
});

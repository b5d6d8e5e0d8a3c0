import { expect, test } from 'vitest';
import { EXAMPLES } from '@/examples';
import { compileText } from './testing/run';
import { viewStatement } from './view-statement';

test('a sink tree holds the hops of every route to the selected destination, and no others', async () => {
  const { topology } = EXAMPLES.find(({ id }) => id === 'ring');
  const { plan } = await compileText('[ all : true -> .* ]', topology);
  const { routes } = viewStatement(plan, topology, 'all');
  const { src, dst } = routes.at(-1);

  for (const [pair, sink] of [
    [undefined, routes[0].dst],
    [{ src, dst }, dst],
    [{ src: 'nobody', dst }, routes[0].dst],
  ]) {
    const { route, sinkTree } = viewStatement(plan, topology, 'all', pair).selected;
    const drawn = sinkTree.flatMap(({ link, ab, ba }) => {
      const { a, b } = topology.links[link];
      return [...(ab ? [`${a} ${b}`] : []), ...(ba ? [`${b} ${a}`] : [])];
    });
    const taken = routes
      .filter((each) => each.dst === sink)
      .flatMap(({ path }) => path.slice(1).map((to, hop) => `${path[hop]} ${to}`));
    expect(route.dst).toBe(sink);
    expect(new Set(drawn)).toEqual(new Set(taken));
    expect(drawn.length).toBeGreaterThan(route.links.length);
  }
});

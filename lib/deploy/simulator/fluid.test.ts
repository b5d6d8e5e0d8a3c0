import assert from 'node:assert';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeds } from '@/lib/common/testing/random';
import { solveRates } from './fluid';

const SLACK = 1e-4;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Streams may cross the resources in any order, and more than once. */
const scenarios = fc
  .record({
    links: fc.array(fc.tuple(fc.integer({ min: 10, max: 100 }), fc.nat(6), fc.nat(4)), {
      minLength: 1,
      maxLength: 5,
    }),
    flows: fc.array(
      fc.tuple(
        fc.boolean(),
        fc.option(fc.integer({ min: 1, max: 300 }), { freq: 2 }),
        fc.array(fc.tuple(fc.nat(4), fc.nat(2)), { minLength: 1, maxLength: 5 }),
      ),
      { minLength: 1, maxLength: 8 },
    ),
  })
  .map(({ links, flows }) => {
    const resources = links.map(([capacityBps, ...tenths]) => ({
      capacityBps,
      lanes: [0, ...tenths].map((part) => ({ minBps: (capacityBps * part) / 10 })),
    }));
    return flows.map(([elastic, rate, route]) => ({
      elastic,
      offeredBps: rate ?? (elastic ? Infinity : 150),
      stages: route.map(([link, lane]) => {
        const resource = resources[link % resources.length];
        return { resource, lane: resource.lanes[lane] };
      }),
    }));
  });

/** Checks use `assert`, since this many calls of `expect` would take longer than the solver. */
function forAllScenarios(count, check) {
  const property = fc.property(scenarios, (streams) => {
    const rates = solveRates(streams).map((solution) => solution.rates);
    const crossings = streams.flatMap(({ stages }, s) =>
      stages.map((stage, i) => ({ ...stage, out: rates[s][i + 1] })),
    );
    const carried = (part) =>
      sum(crossings.filter((c) => c.resource === part || c.lane === part).map((c) => c.out));
    const isSaturated = ({ resource, lane }, part = 1) =>
      carried(resource) > part * resource.capacityBps - SLACK &&
      carried(lane) > part * lane.minBps - SLACK;
    streams.forEach((stream, s) => check(stream, rates[s], { carried, isSaturated }));
  });
  fc.assert(property, { seed: 1, numRuns: seeds(count).length });
}

describe('solveRates', () => {
  it('fills no resource past its capacity, and makes no traffic from nothing', () => {
    forAllScenarios(2000, ({ stages, offeredBps }, rates, { carried }) => {
      assert(rates[0] <= offeredBps, 'more than was offered');
      stages.forEach(({ resource }, i) => {
        assert(carried(resource) < resource.capacityBps + SLACK, 'past capacity');
        assert(rates[i + 1] >= 0, 'below zero');
        assert(rates[i + 1] < rates[i] + SLACK, 'more out than in');
      });
    });
  });

  it('holds traffic back only where the resource is full and the queue has its guarantee', () => {
    const unsettled = new Set();
    forAllScenarios(1000, ({ stages, offeredBps, elastic }, rates, { isSaturated }) => {
      const needsFull = (some, what) => {
        if (some.some((stage) => isSaturated(stage))) return;
        assert(
          some.some((stage) => isSaturated(stage, 0.999)),
          what,
        );
        unsettled.add(isSaturated);
      };
      if (!elastic) assert(rates[0] === offeredBps, 'slowed at its source');
      if (rates[0] < offeredBps - SLACK) needsFull(stages, 'held back');
      stages.forEach((stage, i) => {
        if (rates[i + 1] < rates[i] - SLACK) needsFull([stage], 'dropped');
      });
    });
    // Only a longer run meets streams that feed back on each other and never quite settle.
    expect(unsettled.size).toBeLessThan(seeds(1000).length / 2000);
  });

  it('is max-min fair among elastic streams', () => {
    const [narrow, wide] = [10, 100].map((capacityBps) => ({
      resource: { capacityBps },
      lane: { minBps: 0 },
    }));
    const routes = [[wide], [wide, narrow], [narrow], [wide]];
    const rates = solveRates(
      routes.map((stages) => ({ elastic: true, offeredBps: 1e3, stages })),
    ).map((solution) => solution.rates);
    expect(rates.map(([rate]) => rate)).toEqual([47.5, 5, 5, 47.5]);
  });
});

import { describe, expect, test } from 'vitest';
import { formatRate } from '@/lib/common/rates';
import { sum } from '@/lib/common/sum';
import { EXAMPLES } from './index';
import { simulate } from './testing/simulate';

const M = 1e6;
const rate = (bps) => formatRate(Math.round(bps), 3);
const total = ({ delivered }) => sum(Object.values(delivered));
const routeOf = ({ report }, name) => report.guaranteed.find(({ statement }) => statement === name);
const countsOf = ({ functions }, name) => functions.filter((one) => one.name === name);

async function firstSecond(example) {
  return (await simulate(example)).second();
}

function edited(example, from, to) {
  expect(example.policy).toContain(from);
  return { ...example, policy: example.policy.replace(from, to) };
}

/**
 * For each line of an example's `watch`: does what it says, and gives the words that it must then
 * hold. Their figures are those that the simulator measured.
 */
const PROOFS = {
  paper: [
    async (example) => {
      const { x, y } = (await firstSecond(example)).delivered;
      expect(rate(y)).toBe(rate(x));
      return `cap of ${Math.round((x + y) / 8 / M)} MB/s, so each stops at ${rate(x)}`;
    },
    async (example) => {
      const run = await simulate(example);
      const { functions, minBps } = routeOf(run, 'z');
      const { z } = (await run.second()).delivered;
      expect(z).toBeGreaterThan(minBps);
      return `${functions.map(({ name }) => name).join(' and then ')}, and gets ${rate(z)}`;
    },
  ],
  guarantee: [
    async (example) => {
      const run = await simulate(example);
      const { sent, delivered } = await run.second();
      const { minBps } = routeOf(run, 'lecture');
      expect(delivered.lecture).toBeGreaterThan(minBps);
      expect(delivered.flood).toBeLessThan(sent.flood / 2);
      return `above its ${rate(minBps)}`;
    },
    async (example) => {
      const { delivered } = await firstSecond(edited(example, '20Mbps', '10Mbps'));
      return `to 10Mbps and deploy: it falls to ${rate(delivered.lecture)}`;
    },
  ],
  hadoop: [
    async (example) => {
      const run = await simulate(example);
      const { delivered } = await run.second();
      const [{ abBps }] = run.report.reserved;
      const percent = (100 * abBps) / example.topology.links[0].capacityBps;
      return `${percent} % guaranteed, shuffle gets ${rate(delivered.shuffle)}`;
    },
    async (example) => {
      const { delivered } = await firstSecond(edited(example, 'min(shuffle, 3.6Gbps)', ''));
      return `falls to ${rate(delivered.shuffle)}`;
    },
  ],
  paxos: [
    async (example) => {
      const { service1, service2 } = (await firstSecond(example)).delivered;
      return `service2 gets ${rate(service2)} and service1 ${rate(service1)}`;
    },
    async (example) => {
      const run = await simulate(example);
      await run.stop(({ dst }) => dst === 'b1');
      return `to b1: service1 takes the whole ${rate((await run.second()).delivered.service1)}`;
    },
  ],
  objectives: [
    async (example) => {
      const run = await simulate(example);
      expect(routeOf(run, 'x').path).not.toEqual(routeOf(run, 'y').path);
      const { x, y } = (await run.second()).delivered;
      return `${rate(Math.max(x, y))} and ${rate(Math.min(x, y))}`;
    },
    async (example) => {
      const { delivered, load } = await firstSecond({ ...example, objective: 'shortest' });
      expect([delivered.x, delivered.y].map(rate)).toEqual(
        Array(2).fill(rate(load('thin', 'h2') / 2)),
      );
      return `both take the thin one, at ${rate(delivered.x)} each`;
    },
  ],
  functions: [
    async (example) => {
      const { at } = routeOf(await simulate(example), 'web').functions.at(-1);
      const able = example.topology.nodes.filter(({ functions }) => functions?.includes('nat'));
      expect(able).toMatchObject([{ name: at }]);
      return `detours to ${at}`;
    },
    async (example) => {
      const sample = await firstSecond(example);
      expect(sum(countsOf(sample, 'dpi').map((one) => one.droppedPackets))).toBeGreaterThan(0);
      const harmless = example.traffic.map((flow) => ({ ...flow, payload: undefined }));
      const { delivered } = await firstSecond({ ...example, traffic: harmless });
      expect(delivered.web).toBeGreaterThan(sample.delivered.web);
      return `only the other’s ${rate(sample.delivered.web)} arrive`;
    },
  ],
  ring: [
    async (example) => {
      const { delivered, load } = await firstSecond(example);
      expect(rate(load('Amsterdam', 'Berlin'))).toBe(rate(delivered.voice));
      return `by Amsterdam, with its ${rate(delivered.voice)}`;
    },
    async (example) => {
      const { delivered, load } = await firstSecond(example);
      expect(rate(load('Milan', 'Vienna'))).toBe(rate(delivered.backup));
      return `by Milan, and stops at its cap of ${rate(delivered.backup)}`;
    },
  ],
  sharing: [
    async (example) => `only ${rate((await firstSecond(example)).delivered.uploads)}`,
    async (example) => {
      const run = await simulate({ ...example, sharing: { scheme: 'max-min', tenants: [] } });
      return `rises to ${rate((await run.seconds(5)).at(-1).delivered.uploads)}`;
    },
  ],
  aimd: [
    async (example) => {
      const totals = (await (await simulate(example)).seconds(20)).map(total);
      const [least, most] = [Math.min(...totals), Math.max(...totals)];
      const falls = totals.flatMap((bps, at) => (bps < totals[at - 1] ? bps / totals[at - 1] : []));
      expect(falls.length).toBeGreaterThanOrEqual(3);
      for (const part of [...falls, least / most]) expect(part).toBeCloseTo(0.5, 2);
      return `climb to the cap of ${rate(most)}, are halved`;
    },
    async (example) => {
      const run = await simulate(example);
      const peak = async () =>
        Math.max(...(await run.seconds(12)).map(({ delivered }) => delivered['video/bulk']));
      const ownBps = await peak();
      await run.stop(({ src }) => src === 'h3');
      expect(await peak()).toBeGreaterThan(1.5 * ownBps);
      return `from h3: video borrows, and climbs past its own ${rate(ownBps)}`;
    },
  ],
  mmfs: [
    async (example) => {
      const run = await simulate(example);
      const sample = (await run.seconds(5)).at(-1);
      const shareOf = (name) => run.report.statements.find((one) => one.name === name).maxBps;
      expect(rate(total(sample))).toBe('100 Mbps');
      for (const name of ['video/bulk', 'backup/bulk'])
        expect(sample.delivered[name]).toBeGreaterThan(1.2 * shareOf(name));
      return `declares ${rate(sample.delivered['mail/bulk'])} of its ${rate(shareOf('mail/bulk'))}`;
    },
    async (example) => {
      const run = await simulate(example);
      await run.seconds(5);
      await run.stop(({ src }) => src === 'h5');
      expect((await run.seconds(3)).at(-1).delivered['video/bulk']).toBeGreaterThan(80 * M);
      return 'from h5: within seconds, video has over 80 Mbps';
    },
  ],
  stanford: [
    async (example) => {
      const { delivered, load } = await firstSecond(example);
      const { a, b } = example.topology.links.find(({ a, b }) => [a, b].includes('filter'));
      expect([load(a, b), load(b, a)].map(rate)).toEqual(Array(2).fill(rate(delivered.web)));
      return `web delivers ${rate(delivered.web)}`;
    },
    async (example) => {
      const sample = await firstSecond(example);
      expect(sample.delivered.loop2).toBe(0);
      expect(sum(countsOf(sample, 'dpi').map((one) => one.droppedPackets))).toBeGreaterThan(0);
      return `loop2 sends ${rate(sample.sent.loop2)} of BitTorrent`;
    },
  ],
  backbone: [
    async (example) => {
      const { survey, bulk } = (await firstSecond(example)).delivered;
      return `keeps its ${rate(survey)} from coast to coast, and bulk is cut to ${rate(bulk)}`;
    },
    async (example) => {
      const run = await simulate(example);
      expect((await run.second()).load('LosAngeles', 'Houston')).toBe(0);
      await run.fail('Denver', 'KansasCity');
      const { delivered, load } = (await run.seconds(2)).at(-1);
      expect(load('LosAngeles', 'Houston')).toBeGreaterThanOrEqual(delivered.survey);
      return `Denver to KansasCity: survey goes by Houston, still at ${rate(delivered.survey)}`;
    },
  ],
  'fat-tree': [
    async (example) => {
      const run = await simulate(example);
      expect(run.report.guaranteed).toHaveLength(8);
      const reserved = run.report.reserved.flatMap(({ abBps, baBps }) => [abBps, baBps]);
      expect(Math.max(...reserved)).toBe(run.report.guaranteed[0].minBps);
      return `loop1 delivers the full ${rate((await run.second()).delivered.loop1)}`;
    },
    async (example) => {
      const { delivered } = await firstSecond(edited(example, 'at min(600Mbps)', ''));
      return `“at min(600Mbps)” and deploy: flows collide, and it falls to ${rate(delivered.loop1)}`;
    },
  ],
};

describe.each(EXAMPLES)('what $id says to watch for is so', (example) => {
  test.each(example.watch.map((line, index) => [line, index]))('%s', async (line, index) => {
    expect(line).toContain(await PROOFS[example.id][index](example));
  });
});

import { describe, expect, it } from 'vitest';
import { setEveryNode } from '../testing/set-every-node';
import { totalsOf } from '../telemetry/testing/totals';
import { createSimulator } from './index';
import { bridge, dumbbell, output, rule } from './testing/dumbbell';
import { FLOOD, TCP, startSimulator } from './testing/measure';

/** Statement 0 is TCP, which uses queue 1 and the meter if there are any. Statement 1 is UDP. */
function configs({ minBps = 0, capBps = 0, unreachable = 0, tagged = false } = {}) {
  const side = (node, own) => {
    const rules = [6, 17].flatMap((ip_proto, statement) => [
      ...[...own, 9].map((in_port) =>
        rule({
          match: { in_port, ip_proto },
          counts: in_port === 9 ? undefined : { statement, as: 'sent' },
          meter: capBps && statement === 0 && in_port !== 9 ? 1 : undefined,
          actions: tagged ? [{ type: 'pushVlan' }] : [],
          gotoTable: 1,
        }),
      ),
      ...[1, 2, 3, 4]
        .filter((n) => n !== unreachable)
        .map((n) =>
          rule({
            table: 1,
            match: { ip_proto, ip_dst: 0x0a000000 + n },
            counts: own.includes(n) ? { statement, as: 'delivered' } : undefined,
            actions: [{ type: 'setQueue', queue: 1 - statement }, output(own.includes(n) ? n : 9)],
          }),
        ),
    ]);
    const queues = [{ id: 1, statement: 0, minBps }];
    return bridge(node, rules, {
      meters: capBps ? [{ id: 1, rateBps: capBps, burstBits: 1e5 }] : [],
      ports: minBps ? [{ port: 9, capacityBps: 100e6, queues }] : [],
    });
  };
  const bridges = [side('s1', [1, 2]), side('s2', [3, 4])];
  return {
    version: 1,
    statements: ['tcp', 'udp'],
    bridges,
    hosts: [],
    functions: [],
    unenforced: [],
  };
}

async function ratesOf(flows, options = {}, trunk = {}) {
  const { target, measure } = await startSimulator(dumbbell(trunk), configs(options));
  for (const flow of flows) await target.startTraffic(flow);
  return measure();
}

describe('the simulator', () => {
  it.each([
    ['gives lone TCP the link', [TCP], {}, [100, 0]],
    ['holds TCP to its own rate', [{ ...TCP, rateBps: 7e6 }], {}, [7, 0]],
    ['lets a flood starve TCP', [TCP, FLOOD], {}, [0, 100]],
    ['leaves TCP what UDP does not use', [TCP, { ...FLOOD, rateBps: 30e6 }], {}, [70, 30]],
    ['serves the guarantee and splits the rest', [TCP, FLOOD], { minBps: 80e6 }, [90, 10]],
    ['lends an idle guarantee', [FLOOD], { minBps: 80e6 }, [0, 100]],
    ['caps, and lends what the cap leaves', [TCP, FLOOD], { minBps: 8e7, capBps: 2e7 }, [20, 80]],
    ['gives TCP nothing without replies', [TCP], { unreachable: 1 }, [0, 0]],
    ['gives TCP nothing when frames arrive tagged', [TCP], { tagged: true }, [0, 0]],
    ['needs no replies for UDP', [FLOOD], { unreachable: 2 }, [0, 100]],
  ])('%s', async (_name, flows, options, delivered) => {
    expect((await ratesOf(flows, options)).delivered).toEqual(delivered);
  });

  it('counts loss where it happens', async () => {
    expect(await ratesOf([FLOOD])).toMatchObject({
      sent: [0, 150],
      delivered: [0, 100],
      ab: [0, 150, 0, 0, 100],
      ba: [0, 0, 0, 100, 0],
    });
    const blocked = await ratesOf([FLOOD], { unreachable: 4 });
    expect(blocked).toMatchObject({ sent: [0, 150], delivered: [0, 0], ab: [0, 150, 0, 0, 0] });
  });

  it('shares a link between its directions only when it is half duplex', async () => {
    const flows = [TCP, { ...TCP, id: 'back', src: 'h4', dst: 'h2' }];
    expect((await ratesOf(flows)).delivered).toEqual([200, 0]);
    expect((await ratesOf(flows, {}, { halfDuplex: true })).delivered).toEqual([100, 0]);
  });

  it('keeps traffic running across configs, until it is stopped', async () => {
    const { target, measure } = await startSimulator(dumbbell(), configs());
    await target.startTraffic(TCP);
    await target.startTraffic(FLOOD);
    await setEveryNode(target, dumbbell(), configs({ minBps: 80e6 }));
    expect((await measure()).delivered).toEqual([90, 10]);
    await target.stopTraffic(FLOOD.id);
    expect((await measure()).delivered).toEqual([100, 0]);
    await target.close();
    expect((await measure()).delivered).toEqual([0, 0]);
  });

  it('charges each stretch of time at the rates that held in it', async () => {
    let time = 0;
    const target = createSimulator(dumbbell(), () => time);
    await setEveryNode(target, dumbbell(), configs());
    time = 1000;
    await target.startTraffic(TCP);
    time = 3000;
    await setEveryNode(target, dumbbell(), configs({ capBps: 8e6 }));
    time = 4000;
    const { at, statements, links } = totalsOf(await target.readCounters(), dumbbell(), 2);
    expect([at, statements[0].deliveredBytes, links[4].abBytes]).toEqual([4000, 26e6, 26e6]);
  });

  it.each([
    [{ src: 'h9' }, 'no node named "h9"'],
    [{ dst: 's1' }, '"s1" is a switch'],
    [{ dst: 'h2' }, 'two different hosts'],
    [{ rateBps: undefined }, 'needs a rate'],
  ])('refuses traffic with %j', async (fields, message) => {
    const started = createSimulator(dumbbell()).startTraffic({ ...FLOOD, ...fields });
    await expect(started).rejects.toThrow(message);
  });
});

// The reference interpreter, the tracer and real Open vSwitch agree on each packet.
import { expect, onTestFinished, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { requireLab } from '@/lib/lab/testing/harness';
import { CASES, Judge } from '@/lib/pipeline/testing/judge';
import { compileText } from '@/lib/pipeline/testing/run';
import { randomProbe, randomScenario } from '@/lib/pipeline/testing/scenario';
import { queuesOf, startSwitch } from './testing/dummy-switch';
import { accountOf, follow } from './testing/follow';

await requireLab();

const SEEDS_PER_COVER = 1000;

/** Over OpenFlow 1.3 the first comes back as the second. Following packets shows that it does the same. */
const PARTIAL_WRITE = /set_field:[\d.]+\/\d+->ip_dst|load:\w+->NXM_OF_IP_DST/;

async function expectKept({ run, call, ofctl }, { bridge, kind, path, lines }, where) {
  if (kind === 'meters') {
    const kept = (await ofctl('dump-meters', bridge)).split(/^(?=meter=)/m).slice(1);
    const bare = (meters) => meters.map((meter) => meter.replace(/[\s,]/g, '')).sort();
    expect(bare(kept), where).toEqual(bare(lines));
  } else if (kind === 'flows') {
    const compare = 'ovs-ofctl -O OpenFlow13 diff-flows "$1" "$2" 2>&1 || [ $? = 2 ]';
    const differences = (await run('sh', '-c', compare, 'sh', bridge, path)).split('\n');
    expect(
      differences.filter((line) => line && !PARTIAL_WRITE.test(line)),
      where,
    ).toEqual([]);
    // The count falls if two rules are one to the switch. Table 254 is its own.
    const kept = (await call('bridge/dump-flows', bridge))
      .split('\n')
      .filter((line) => line && !line.startsWith('table_id=254'));
    expect(kept, where).toHaveLength(lines.length);
  }
}

/** Loading a network is slow, so this gives only those that show most of the cases still missing. */
async function* coveringRuns(firstSeed) {
  let missing = CASES;
  for (let seed = firstSeed; missing.length > 0; seed++) {
    expect(seed, `no network shows ${missing}`).toBeLessThan(firstSeed + SEEDS_PER_COVER);
    const random = new Random(seed);
    const scenario = randomScenario(random, [1e9, 25e9]);
    const compiled = await compileText(scenario.text, scenario.topology);
    if (!compiled.configs) continue;
    const seen = {};
    const judge = new Judge(scenario, compiled, seen, `seed ${seed}`);
    for (let round = 0; round < 60; round++) judge.check(randomProbe(random, scenario));
    const left = missing.filter((name) => !seen[name]);
    if (left.length > missing.length / 4) continue;
    missing = left;
    yield { ...scenario, seed, compiled, traced: judge.traced };
  }
}

test.each(seeds(1))(
  'Open vSwitch keeps the files of random policies, and forwards as the other two judges say (%i)',
  async (cover) => {
    const ovs = await startSwitch();
    onTestFinished(ovs.stop);
    for await (const { seed, topology, text, compiled, traced } of coveringRuns(
      cover * SEEDS_PER_COVER,
    )) {
      const { configs } = compiled;
      await ovs.build(topology, configs);
      for (const file of await ovs.load(topology, compiled))
        await expectKept(ovs, file, `seed ${seed}, ${file.path}`);
      expect((await ovs.readQueues()).ports, `seed ${seed}`).toEqual(queuesOf(topology, configs));
      for (const { from, packet, trace } of traced) {
        if (trace.outcome === 'host-drop') continue;
        const sent = { ...packet, eth_dst: trace.filter?.mark ?? packet.eth_dst };
        expect(
          await follow(ovs, topology, configs, from, sent),
          `seed ${seed}, from ${from}: ${JSON.stringify(sent)}\n${text}`,
        ).toEqual(accountOf(trace, configs));
      }
    }
  },
  600_000,
);

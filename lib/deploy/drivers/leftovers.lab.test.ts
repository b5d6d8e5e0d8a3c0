import { expect, onTestFinished, test } from 'vitest';
import { Random } from '@/lib/common/testing/random';
import { requireLab } from '@/lib/lab/testing/harness';
import { randomPolicy } from '@/lib/pipeline/testing/generate';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { PARTS } from '@/lib/update/changes';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate } from '@/lib/update/stages';
import { EMPTY_STATE, nodeStates, NOTHING } from '@/lib/update/version';
import { rollOut } from '../rollout';
import { placeOf, readFlows } from './ovs/flows';
import { startMachine } from './testing/machine';

await requireLab();

const topology = sketch('h1-s1-s2-h2 s1-m1-s2 m1:dpi,nat');

const OTHERS = {
  switches: `
    ovs-ofctl -O OpenFlow13 add-meter s1 meter=1,kbps,band=type=drop,rate=77
    ovs-ofctl -O OpenFlow13 add-flow s1 cookie=7,table=5,priority=9999,ip,nw_dst=9.9.9.9,actions=meter:1
    ovs-ofctl -O OpenFlow13 add-flow s2 priority=0,actions=normal
    ovs-vsctl add-port s1 spare -- set Interface spare type=dummy -- set Port spare qos=@qos \
      -- --id=@qos create QoS type=linux-htb queues:1=@queue -- --id=@queue create Queue dscp=1`,
  host: `
    ip route add 100.64.0.0/10 dev eth0
    nft add table netdev theirs
    iptables -t mangle -A POSTROUTING -d 9.9.9.9 -j ACCEPT`,
};

test('50 random deploys and a withdrawal leave nothing of ours, and all that is not', async () => {
  const { sh, driverOf, inventory, stop } = await startMachine(topology, 'dummy', 'h2');
  onTestFinished(stop);
  await sh(OTHERS.switches);
  await sh(OTHERS.host, 'h1');
  // The two rules that join a host to its link are all that a withdrawal leaves.
  await driverOf('h2').set(EMPTY_STATE);
  const before = await inventory();
  const drivers = new Map(topology.nodes.map(({ name }) => [name, driverOf(name)]));
  const changed = new Set();
  let running = NOTHING;

  async function deploy(next) {
    const update = stageUpdate(running, next);
    const result = await rollOut(update, {
      setNode: (node, state) => drivers.get(node).set(state),
      drain: async () => {},
      record: async (_, faults) => expect(faults).toEqual([]),
      report() {},
      waitFor: async () => false,
    });
    expect(result).toEqual({ ended: 'new', behind: [] });
    for (const { changes } of update.nodes) for (const part in changes) changed.add(part);
    running = next;
  }

  /** As after a crash, so that it must learn everything from the device. */
  async function restartAndCompare(node) {
    const state = nodeStates(running.configs).get(node) ?? EMPTY_STATE;
    const driver = driverOf(node);
    drivers.set(node, driver);
    expect(await driver.compare(state), node).toEqual([]);
    if (!state.bridge) return;
    const places = (await readFlows(driver.bridge.openFlow.connection)).map(({ place }) => place);
    expect(places).toEqual(expect.arrayContaining(state.bridge.rules.map(placeOf)));
  }

  const random = new Random(6);
  for (let deploys = 0; deploys < 50;) {
    const { text } = randomPolicy(random, topology, { payloads: random.chance(0.3) });
    const { configs } = await compileText(text, topology, { check: false });
    if (!configs || configs.bridges.some(({ node }) => node === 'h1')) continue;
    await deploy(renumber(running, { topology, configs }));
    const { name } = topology.nodes[deploys++ % topology.nodes.length];
    if (random.chance(0.8)) await restartAndCompare(name);
    else drivers.set(name, driverOf(name));
  }
  expect([...changed].sort()).toEqual(PARTS.toSorted());
  expect(await inventory()).not.toBe(before);
  await deploy(NOTHING);
  expect(await inventory()).toBe(before);
}, 180_000);

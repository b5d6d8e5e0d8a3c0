import { expect } from 'vitest';
import { renderRule } from '@/lib/devices/render/openflow';
import { startPlainNetwork } from '../../testing/plain-network';
import { eventually } from '../../testing/processes';
import { DIAMOND, through } from './diamond';
import { runningVersion } from './running';

const SWITCHES = ['s1', 's2', 's3', 's4'];
/** s1 and s4 have work in every step of a change of path, so either agent can hold a step up. */
const SERVED = { s1: ['s1'], s4: ['s4'], rest: ['s2', 's3', 'h1', 'h2'] };
const PINGS = 20;

/** The diamond on real Open vSwitch, behind three real agents, live through s2. */
export async function startLiveDiamond(server, cleanUps) {
  const network = await server.createNetwork({ topology: DIAMOND, policy: '' });
  const plain = await startPlainNetwork(DIAMOND);
  cleanUps.push(plain.close);
  const post = (path, body?) => server.call('POST', `${network.path}/${path}`, body);

  const agents = {};
  const enrol = async (name) =>
    (agents[name] = await plain.enrol(server, network.id, SERVED[name]));
  await Promise.all(Object.keys(SERVED).map(enrol));

  const compilations = {};
  for (const waypoint of ['s3', 's2']) {
    await network.setPolicy(through(waypoint));
    compilations[waypoint] = (await network.compile()).id;
  }
  const request = (waypoint) =>
    post('deployments', { compilationId: compilations[waypoint], target: 'live' });
  const deploy = async (waypoint) => network.until({ live: { id: (await request(waypoint)).id } });
  /** The waypoint that the server says is in force. */
  const waypoint = async () =>
    (await network.get()).live.compilationId === compilations.s2 ? 's2' : 's3';

  const freeze = (name) => process.kill(agents[name].pid, 'SIGSTOP');
  const thaw = (name) => process.kill(agents[name].pid, 'SIGCONT');
  const ofctl = (node, command, ...rest) =>
    plain.exec(node, ['ovs-ofctl', '-O', 'OpenFlow13', command, plain.bridgeOf(node), ...rest]);

  /** Every call to this agent fails from now on. */
  async function revoke(name) {
    const all = (await network.get('/agents')).agents;
    const { id } = all.findLast(({ nodes }) => nodes.includes(name));
    await server.call('DELETE', `${network.path}/agents/${id}`);
    await agents[name].stop('SIGKILL');
  }

  /** Starts a change of path, and holds it in a step by freezing the agent that it names. */
  async function holdAt(step) {
    const from = await waypoint();
    const to = from === 's2' ? 's3' : 's2';
    freeze('s4');
    const { id } = await request(to);
    const reaches = (step, node?, stage?) =>
      eventually(async () => {
        const found = await network.get(`/deployments/${id}`);
        expect(found.step).toBe(step);
        if (node) expect(found.devices.find((one) => one.node === node).stage).toBe(stage);
      });
    const held = (holder) => ({ id, from, to, holder });
    const handOver = (frozen, next) => [freeze(next), thaw(frozen)];

    await reaches('preparing', 's1', 'prepared');
    if (step === 'preparing') return held('s4');
    if (step === 'cleaning-back') {
      freeze('s1');
      await revoke('s4');
      await reaches(step, 's2', 'old');
      await enrol('s4');
      return held('s1');
    }
    handOver('s4', 's1');
    await reaches('switching', 's4', 'switched');
    if (step === 'switching') return held('s1');
    if (step === 'cleaning') {
      handOver('s1', 's4');
      await reaches(step);
      return held('s4');
    }
    freeze('s4');
    await revoke('s1');
    await reaches('switching-back');
    await enrol('s1');
    await reaches('switching-back', 's1', 'prepared');
    return held('s4');
  }

  async function sentBy(node) {
    const links = JSON.parse(await plain.exec(node, ['ip', '-json', '-stats', 'link']));
    return links
      .filter(({ ifname }) => ifname.startsWith(`${plain.bridgeOf(node)}-`))
      .reduce((sum, { stats64 }) => sum + stats64.tx.packets, 0);
  }

  /** Whether a burst of pings, all of which must be answered, crosses s2 and s3. */
  async function crossed() {
    const read = () => Promise.all(['s2', 's3'].map(sentBy));
    const before = await read();
    // Without -w, ping gives the last answers only twice the longest round trip so far. With it,
    // ping goes on until it has enough answers, so a loss shows as a gap in their numbers.
    const ping = ['ping', '-c', `${PINGS}`, '-i', '0.002', '-w', '10', DIAMOND.nodes[1].ip];
    const answers = (await plain.exec('h1', ping)).match(/(?<=bytes from .* icmp_seq=)\d+/g);
    const sent = Array.from({ length: PINGS }, (_, index) => `${index + 1}`);
    expect(answers).toEqual(expect.arrayContaining(sent));
    const [s2, s3] = (await read()).map((sent, index) => sent - before[index] >= 2 * PINGS);
    return { s2, s3 };
  }

  /** Open vSwitch itself compares each bridge with the stored version of the live deployment. */
  async function expectOneVersion() {
    const bridges = (await runningVersion(network.id))?.configs.bridges ?? [];
    const comparing = SWITCHES.map((name) => {
      const rules = bridges.find(({ node }) => node === name)?.rules ?? [];
      const script = 'cat | ovs-ofctl -O OpenFlow13 diff-flows "$0" /dev/stdin >&2';
      const text = rules.map((rule) => `${renderRule(rule)}\n`).join('');
      return plain.exec(name, ['sh', '-c', script, plain.bridgeOf(name)], text);
    });
    await Promise.all(comparing);
  }

  async function restart(name) {
    await agents[name].stop('SIGKILL');
    agents[name] = agents[name].restart();
  }

  await deploy('s2');
  return {
    ...{ network, plain, agents, post, ofctl, request, deploy, waypoint },
    ...{ enrol, revoke, restart, freeze, thaw, holdAt, crossed, expectOneVersion },
  };
}

// A network as an operator would make it by hand. It shares no code with the lab or the drivers.
import assert from 'node:assert';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../paths';
import { eventually } from './processes';

const ENV = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
/** The network namespace of Open vSwitch and its ports. */
const FABRIC = 'fabric';
const DATABASE = '/run/openvswitch/conf.db';

/**
 * Builds a complete topology, as the API gives it, from veths and one private Open vSwitch. Each
 * host has one link and a network namespace. It all lives in a mount namespace with a /run of its
 * own, and ends with the test's process at the latest.
 */
export async function startPlainNetwork(topology) {
  const folder = mkdtempSync(join(tmpdir(), 'merlin-plain-'));
  const script = 'mount -n -t tmpfs run /run && mkdir /run/openvswitch && echo && exec cat';
  const keeper = spawn('unshare', ['--mount', '--propagation', 'private', 'sh', '-c', script]);
  await once(keeper.stdout, 'data');
  const enter = [`--target=${keeper.pid}`, '--mount'];
  const children = [];

  const indexOf = (name) => topology.nodes.findIndex((node) => node.name === name);
  const isHost = (name) => topology.nodes[indexOf(name)].kind === 'host';
  const namespaceOf = (name) => (isHost(name) ? `host${indexOf(name)}` : FABRIC);
  const bridgeOf = (name) => `br${indexOf(name)}`;
  const interfaceOf = (name, port) => (isHost(name) ? 'eth0' : `${bridgeOf(name)}-${port}`);

  const run = (argv, input = '') =>
    new Promise<string>((resolve, reject) => {
      const options = { env: ENV, maxBuffer: 2 ** 28 };
      execFile('nsenter', [...enter, ...argv], options, (error, stdout) =>
        error ? reject(error) : resolve(stdout),
      )
        .stdin.on('error', () => {})
        .end(input);
    });
  const inside = (name, argv) => ['ip', 'netns', 'exec', namespaceOf(name), ...argv];

  function start(argv, env = {}) {
    const child = spawn('nsenter', [...enter, 'setpriv', '--pdeathsig', 'KILL', ...argv], {
      env: { ...ENV, ...env },
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
    const stop = (signal = 'SIGTERM') => {
      child.kill(signal);
      return ended;
    };
    children.push({ stop });
    return { pid: child.pid, output, ended, stop };
  }

  async function close() {
    for (const child of children.reverse()) await child.stop('SIGKILL');
    keeper.stdin.end();
    rmSync(folder, { recursive: true, force: true });
  }

  async function wire() {
    const hosts = topology.nodes.filter(({ kind }) => kind === 'host');
    const database = ['init'];
    for (const namespace of [FABRIC, ...hosts.map(({ name }) => namespaceOf(name))]) {
      await run(['ip', 'netns', 'add', namespace]);
      const quiet = ['sysctl', '-eqw', 'net.ipv6.conf.default.disable_ipv6=1'];
      await run(['ip', 'netns', 'exec', namespace, ...quiet]);
    }
    for (const { name } of topology.nodes.filter(({ kind }) => kind !== 'host')) {
      database.push('--', 'add-br', bridgeOf(name), '--', 'set', 'Bridge', bridgeOf(name));
      database.push('datapath_type=netdev', 'fail_mode=secure');
    }
    for (const { a, aPort, b, bPort } of topology.links) {
      const ends = [
        [a, aPort],
        [b, bPort],
      ];
      const [near, far] = ends.map(([name, port]) => [
        ...['name', interfaceOf(name, port), 'netns', namespaceOf(name)],
        ...['mtu', isHost(name) ? '1500' : '1600'],
      ]);
      await run(['ip', '-n', FABRIC, 'link', 'add', ...near, 'type', 'veth', 'peer', ...far]);
      for (const [name, port] of ends) {
        const device = interfaceOf(name, port);
        await run(['ip', '-n', namespaceOf(name), 'link', 'set', device, 'up']);
        if (isHost(name)) continue;
        database.push('--', 'add-port', bridgeOf(name), device);
        database.push('--', 'set', 'Interface', device, `ofport_request=${port}`);
      }
    }
    for (const { name, ip, mac } of hosts) {
      const commands = [`link set eth0 address ${mac}`, `address add ${ip}/8 dev eth0`];
      await run(inside(name, ['ip', '-batch', '-']), `${commands.join('\n')}\nlink set lo up\n`);
      await run(inside(name, ['ethtool', '-K', 'eth0', 'tx', 'off', 'tso', 'off', 'gso', 'off']));
    }
    return database;
  }

  async function startOpenVSwitch(database) {
    const daemon = ['--pidfile', '-vsyslog:off', '-vconsole:err'];
    await run(['ovsdb-tool', 'create', DATABASE]);
    start(['ovsdb-server', DATABASE, '--remote=punix:/run/openvswitch/db.sock', ...daemon]);
    await eventually(() => run(['ovs-vsctl', '--no-wait', 'init']));
    start(['ip', 'netns', 'exec', FABRIC, 'ovs-vswitchd', '--disable-system', ...daemon]);
    await run(['ovs-vsctl', '--timeout=60', ...database]);
  }

  try {
    await startOpenVSwitch(await wire());
  } catch (error) {
    await close();
    throw error;
  }

  /**
   * A real `merlin agent` for these nodes, on this machine's own loopback. Its state folder is named
   * by the nodes, so a second one for them, with no token, is the first one restarted.
   */
  function startAgent(url, nodes, token?, extraArguments = []) {
    const mappings = nodes.flatMap((name) => [
      ...(isHost(name)
        ? ['--interface', `${name}=eth0`]
        : ['--bridge', `${name}=${bridgeOf(name)}`]),
      ...['--netns', `${name}=${namespaceOf(name)}`],
    ]);
    const stateDir = join(folder, nodes.map(indexOf).join('-'));
    const command = [process.execPath, join(ROOT, 'dist/merlin.js'), 'agent', '--server', url];
    const agent = start([...command, '--state-dir', stateDir, ...mappings, ...extraArguments], {
      MERLIN_AGENT_TOKEN: token ?? '',
    });
    return {
      ...agent,
      stateDir,
      /** Resolves once the server has taken it, and has its report. */
      connected: () => eventually(() => assert.match(agent.output.stderr, /"connected"/)),
      restart: () => startAgent(url, nodes, undefined, extraArguments),
    };
  }

  return {
    bridgeOf,
    interfaceOf,
    startAgent,
    close,
    /** Runs a program beside a node, and gives what it printed. */
    exec: (name, argv, input?) => run(inside(name, argv), input),
    /** Starts a program beside a node. It has `output`, `ended` and `stop`. */
    spawn: (name, argv) => start(inside(name, argv)),
    /** Makes a token through the API, and starts an agent with it. */
    async enrol(server, networkId, nodes) {
      const { token } = await server.call('POST', `networks/${networkId}/agents`, { nodes });
      const agent = startAgent(server.url, nodes, token);
      await agent.connected();
      return agent;
    },
    async setLink(index, state: 'up' | 'down') {
      const { a, aPort } = topology.links[index];
      await run(['ip', '-n', namespaceOf(a), 'link', 'set', interfaceOf(a, aPort), state]);
    },
    /** Whether one host gets an answer from another. */
    async pings(from, to) {
      // An ARP request that went unanswered earlier would fail this ping without asking again.
      await run(['ip', '-n', namespaceOf(from), 'neighbour', 'flush', 'dev', 'eth0']);
      const { ip } = topology.nodes[indexOf(to)];
      return run(inside(from, ['ping', '-c', '1', '-W', '1', ip])).then(
        () => true,
        () => false,
      );
    },
  };
}

// A machine as an agent finds it: one Open vSwitch, and hosts in network namespaces.
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startSwitch } from '@/lib/devices/render/testing/dummy-switch';
import { OVS_FOLDER, OVS_VARIABLES } from '@/lib/lab/switches';
import { NodeDriver } from '../node';
import { runProgram } from '../run-program';

/**
 * A node's bridge and a host's namespace have the node's name, and its port P is `NAME-P`. On the
 * `netdev` datapath that is a veth, whose other end is `NAME-P-far`. One host has a bridge.
 * No link carries anything.
 */
export async function startMachine({ nodes, links }, datapath: 'dummy' | 'netdev', bridgedHost) {
  const { sandbox, stop } = await startSwitch();
  const runOn = (namespace?) => (argv, input?, follow?) =>
    runProgram(
      sandbox.command([
        ...(namespace ? ['nsenter', `--net=/run/netns/${namespace}`] : []),
        ...['env', ...OVS_VARIABLES, ...argv],
      ]),
      input,
      follow,
    );
  const sh = (script, namespace?) => runOn(namespace)(['sh', '-ec', script]);
  const portsOf = (name) =>
    links.flatMap(({ a, aPort, b, bPort }) => (a === name ? aPort : b === name ? bPort : []));
  const isHost = (name) => nodes.some((node) => node.name === name && node.kind === 'host');
  const hasBridge = (name) => !isHost(name) || name === bridgedHost;

  const [ip, database] = [[], []];
  for (const { name } of nodes) {
    const veth = (near, far) => [
      `link add ${near} up type veth peer name ${far}`,
      ...(far.includes('netns') ? [] : [`link set ${far} up`]),
    ];
    if (isHost(name)) ip.push(`netns add ${name}`, ...veth(`${name}-far`, `eth0 netns ${name}`));
    if (!hasBridge(name)) continue;
    database.push(
      `add-br ${name}`,
      `set Bridge ${name} datapath_type=${datapath} fail_mode=secure`,
    );
    for (const port of portsOf(name)) {
      const [device, type] = [`${name}-${port}`, datapath === 'dummy' ? 'dummy' : 'system'];
      if (datapath === 'netdev') ip.push(...veth(device, `${device}-far`));
      database.push(`add-port ${name} ${device}`);
      database.push(`set Interface ${device} type=${type} ofport_request=${port}`);
    }
  }
  await sandbox.batch('ip', ip);
  await sh(`ovs-vsctl -- ${database.join(' -- ')}`);
  for (const { name } of nodes) if (isHost(name)) await sh('ip link set eth0 up', name);

  /** One that knows nothing yet, and lasts for the current test. `programs` is what it has run. */
  function driverOf(name, options = {}) {
    const programs = [];
    const run = (argv, ...rest) => {
      programs.push(argv.join(' '));
      return runOn(isHost(name) ? name : undefined)(argv, ...rest);
    };
    const driver = new NodeDriver(run, {
      bridge: hasBridge(name) ? name : undefined,
      interface: isHost(name) ? 'eth0' : undefined,
      ovsDirectory: join(sandbox.directory, OVS_FOLDER),
      ...options,
    });
    onTestFinished(() => driver.close());
    return Object.assign(driver, { programs });
  }

  /** All that the machine holds, by its own tools, without ages and counts. */
  async function inventory() {
    const bridges = nodes.map(({ name }) => name).filter(hasBridge);
    const linux = 'tc qdisc; ip route; nft -s list ruleset; iptables -t mangle -S';
    const hosts = nodes.flatMap(({ name }) => (isHost(name) ? sh(linux, name) : []));
    const switches = sh(`
      for bridge in ${bridges.join(' ')}; do
        ovs-ofctl -O OpenFlow13 --no-stats dump-flows $bridge | sed "s/^/$bridge/" | sort
        ovs-ofctl -O OpenFlow13 dump-meters $bridge
      done
      ovs-vsctl --format=csv --columns=name,qos list Port | sort
      for table in QoS Queue; do ovs-vsctl --format=csv list $table | sort; done
      ip netns | sort; ip -brief link; tc qdisc`);
    const text = (await Promise.all([switches, ...hosts])).join('');
    // nftables keeps the empty table that iptables has used.
    return text.replace(/^table ip mangle \{\n[^]*?^\}\n|^#.*\n/gm, '');
  }

  return { sh, driverOf, inventory, stop };
}

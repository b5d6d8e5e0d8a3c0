import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { runProgram, toolEnvironment } from '@/lib/deploy/drivers/run-program';

const PROGRAMS_BY_PACKAGE = {
  'openvswitch-switch': [
    'ovs-vswitchd',
    'ovsdb-server',
    'ovsdb-tool',
    'ovs-vsctl',
    'ovs-ofctl',
    'ovs-appctl',
  ],
  iproute2: ['ip', 'tc'],
  nftables: ['nft'],
  iptables: ['iptables', 'iptables-restore', 'iptables-save'],
  procps: ['sysctl'],
  iperf3: ['iperf3'],
  'util-linux': ['unshare', 'nsenter', 'setpriv'],
  mount: ['mount'],
};

const SHAPING_PROBE =
  'qdisc add dev lo root handle 1: htb\nfilter add dev lo parent 1: bpf bytecode "1,6 0 0 0"\n';
const FORWARDING_PROBE =
  'add table netdev t; add chain netdev t c { type filter hook ingress device lo priority 0; fwd to lo; }';
const EGRESS_PROBE =
  'add table netdev t; add chain netdev t c { type filter hook egress device lo priority 0; }';

/** Each runs in a network namespace of its own, which ends with it. */
const KERNEL_PROBES: Record<string, { argv: string[]; input?: string }> = {
  'tap devices (/dev/net/tun)': { argv: ['ip', 'tuntap', 'add', 'mode', 'tap'] },
  'veth devices': { argv: ['ip', 'link', 'add', 'type', 'veth'] },
  'HTB and its BPF classifier': { argv: ['tc', '-batch', '-'], input: SHAPING_PROBE },
  'forwarding by nftables (nft_fwd_netdev)': { argv: ['nft', FORWARDING_PROBE] },
  "nftables' egress hook (Linux 5.16)": { argv: ['nft', EGRESS_PROBE] },
};

function isInstalled(program: string): boolean {
  return (toolEnvironment().PATH ?? '').split(':').some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

function worksInNamespace(argv: string[], input?: string): Promise<boolean> {
  return runProgram(['unshare', '--net', ...argv], input).then(
    () => true,
    () => false,
  );
}

/** What this machine lacks, in words. Empty when the lab can run. */
export async function labNeeds(): Promise<string[]> {
  if (process.platform !== 'linux') return ['Linux'];
  const needs = Object.entries(PROGRAMS_BY_PACKAGE)
    .filter(([, programs]) => !programs.every(isInstalled))
    .map(([name]) => `the package ${name}`);
  if (process.geteuid?.() !== 0) needs.unshift('root privileges');
  if (needs.length > 0) return needs;

  if (!(await worksInNamespace(['--pid', '--fork', '--mount-proc', 'true']))) {
    return ['permission to make network, mount and PID namespaces'];
  }
  const lacking = await Promise.all(
    Object.entries(KERNEL_PROBES).map(async ([feature, { argv, input }]) =>
      (await worksInNamespace(argv, input)) ? [] : [`a kernel with ${feature}`],
    ),
  );
  return lacking.flat();
}

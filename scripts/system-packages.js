// What the tests need beyond npm: a browser, and the lab's programs.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { attempt } from './support.js';

const PROGRAM_OF_PACKAGE = {
  chromium: 'chromium',
  'openvswitch-switch': 'ovs-vswitchd',
  iproute2: 'tc',
  nftables: 'nft',
  iptables: 'iptables',
  iperf3: 'iperf3',
  ethtool: 'ethtool',
  openssl: 'openssl',
  tcpdump: 'tcpdump',
  'iputils-ping': 'ping',
  procps: 'ps',
};

/** While this file refuses, Debian's packages do not start their services. */
const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

export function hasProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders.some((folder) => existsSync(join(folder, name)));
}

function missingPackages() {
  return Object.keys(PROGRAM_OF_PACKAGE).filter((name) => !hasProgram(PROGRAM_OF_PACKAGE[name]));
}

/** Installs them as root on Debian. Gives the names of those that are still missing. */
export function ensureSystemPackages() {
  const missing = missingPackages();
  if (missing.length === 0 || process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) {
    return missing;
  }
  console.log(`Installing ${missing.join(', ')}.`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  attempt('apt-get', ['update', '-qq'], { env });
  const installed = withoutStartingServices(() =>
    attempt('apt-get', ['install', '-qq', '--no-install-recommends', ...missing], { env }),
  );
  // The lab runs its own Open vSwitch, so the system's should not start at the next boot either.
  if (installed && missing.includes('openvswitch-switch') && existsSync('/run/systemd/system')) {
    attempt('systemctl', ['disable', 'openvswitch-switch']);
  }
  return missingPackages();
}

function withoutStartingServices(install) {
  if (existsSync(SERVICE_POLICY)) return install();
  // With a listener, Ctrl-C ends only apt-get, and the file is still removed.
  const survive = () => {};
  process.on('SIGINT', survive);
  writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    return install();
  } finally {
    rmSync(SERVICE_POLICY);
    process.off('SIGINT', survive);
  }
}

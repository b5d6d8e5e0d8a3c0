// What the tests need beyond npm: a browser, Postgres, and the lab's programs.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { attempt } from './support.js';

const PROGRAM_OF_PACKAGE = {
  'chromium-headless-shell': 'chromium-headless-shell',
  postgresql: 'pg_ctlcluster',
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

/** While these files stand, Debian's packages start no service, and Postgres makes no cluster. */
const QUIET_INSTALL = {
  '/usr/sbin/policy-rc.d': '#!/bin/sh\nexit 101\n',
  '/etc/postgresql-common/createcluster.d/merlin.conf': 'create_main_cluster = false\n',
};

export function hasProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders.some((folder) => existsSync(join(folder, name)));
}

export function missingPackages() {
  return Object.keys(PROGRAM_OF_PACKAGE).filter((name) => !hasProgram(PROGRAM_OF_PACKAGE[name]));
}

/** Installs them as root on Debian. */
export function ensureSystemPackages() {
  const missing = missingPackages();
  if (missing.length === 0 || process.getuid?.() !== 0 || !existsSync('/etc/debian_version'))
    return;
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
}

function withoutStartingServices(install) {
  const files = Object.entries(QUIET_INSTALL).filter(([path]) => !existsSync(path));
  // With a listener, Ctrl-C ends only apt-get, and the files are still removed.
  const survive = () => {};
  process.on('SIGINT', survive);
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { mode: 0o755 });
    }
    return install();
  } finally {
    for (const [path] of files) rmSync(path, { force: true });
    process.off('SIGINT', survive);
  }
}

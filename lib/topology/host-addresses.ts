import {
  formatIp,
  formatMac,
  parseIp,
  parseMac,
  parsePrefix,
  type Interval,
} from '@/lib/common/addresses';
import type { DraftNode } from './draft';
import { Refusal, quote, type Findings } from './findings';

const FIRST_IP = 0x0a000001;
const FIRST_MULTICAST_IP = 0xe0000000;
const FIRST_MAC = 0x020000000001;

/** The IP addresses that one host speaks for. */
interface Claim extends Interval {
  host: DraftNode;
}

export function spellPrefix({ low, high }: Interval): string {
  return `${formatIp(low)}/${32 - Math.log2(high - low + 1)}`;
}

/** Rewrites the node's addresses in their standard spelling. */
function normalize(node: DraftNode, findings: Findings): void {
  const fault = (text: string, wanted: string): void =>
    findings.error(`node ${quote(node.name)}: ${quote(text)} is not ${wanted}`, node.at);
  if (node.ip !== undefined) {
    const ip = parseIp(node.ip);
    if (ip === undefined) fault(node.ip, 'an IPv4 address, such as 10.0.0.1');
    else node.ip = formatIp(ip);
  }
  if (node.mac !== undefined) {
    const mac = parseMac(node.mac);
    if (mac === undefined) fault(node.mac, 'a MAC address, such as 02:00:00:00:00:01');
    else node.mac = formatMac(mac);
  }
  if (node.subnet === undefined) return;
  const subnet = parsePrefix(node.subnet);
  if (!subnet) return fault(node.subnet, 'an IPv4 prefix, such as 10.1.0.0/16');
  node.subnet = spellPrefix(subnet);
  const ip = parseIp(node.ip ?? '');
  if (node.kind !== 'host') {
    findings.error(`${node.kind} ${quote(node.name)} has a subnet, but only hosts may`, node.at);
  } else if (ip !== undefined && (ip < subnet.low || ip > subnet.high)) {
    fault(formatIp(ip), `in its subnet, ${node.subnet}`);
  }
}

/** In order of address. */
function claimsOf(hosts: DraftNode[], findings: Findings): Claim[] {
  const claims = hosts
    .flatMap((host) => {
      const interval = parsePrefix(host.subnet ?? host.ip ?? '');
      return interval ? [{ ...interval, host }] : [];
    })
    .sort((one, other) => one.low - other.low || other.high - one.high);
  let widest: Claim | undefined;
  for (const claim of claims) {
    if (!widest || claim.low > widest.high) {
      widest = claim;
      continue;
    }
    const [first, second] = [widest.host, claim.host].map(
      ({ name, subnet, ip }) => `${quote(name)} (${subnet ?? ip})`,
    );
    findings.error(
      `hosts ${first} and ${second} share an IP address; give each its own`,
      claim.host.at,
    );
  }
  return claims;
}

function* freeIps(claims: Claim[]): Generator<number, never> {
  let ip = FIRST_IP;
  for (const { low, high } of [...claims, { low: FIRST_MULTICAST_IP, high: Infinity }]) {
    while (ip < Math.min(low, FIRST_MULTICAST_IP)) yield ip++;
    // The address after a subnet would look like a network's own, so it is passed over.
    if (ip <= high) ip = high + (low === high ? 1 : 2);
  }
  throw new Refusal("the hosts' subnets leave no IP address for the other hosts; narrow them");
}

function assignIps(hosts: DraftNode[], findings: Findings): void {
  const free = freeIps(claimsOf(hosts, findings));
  for (const host of hosts) {
    if (host.ip !== undefined) continue;
    const subnet = parsePrefix(host.subnet ?? '');
    host.ip = formatIp(subnet ? Math.min(subnet.low + 1, subnet.high) : free.next().value);
    findings.assume('hosts with no IP address were given one', `${quote(host.name)} ${host.ip}`);
  }
}

function assignMacs(hosts: DraftNode[], findings: Findings): void {
  const owners = new Map<string, string>();
  for (const { name, mac, at } of hosts) {
    if (mac === undefined) continue;
    const owner = owners.get(mac);
    if (owner !== undefined) {
      findings.error(
        `hosts ${quote(owner)} and ${quote(name)} share the MAC address ${mac}; give each its own`,
        at,
      );
    }
    owners.set(mac, name);
  }
  let next = FIRST_MAC;
  for (const host of hosts) {
    if (host.mac !== undefined) continue;
    while (owners.has(formatMac(next))) next++;
    host.mac = formatMac(next++);
    findings.assume('hosts with no MAC address were given one', `${quote(host.name)} ${host.mac}`);
  }
}

function warnOfUnusable({ name, ip = '', mac = '', at }: DraftNode, findings: Findings): void {
  const message =
    'a real host cannot use a multicast, loopback or zero address, so the lab needs others here';
  const firstByte = parseInt(ip, 10);
  if (firstByte === 0 || firstByte === 127 || firstByte >= 224) {
    findings.warn(message, `${quote(name)} ${ip}`, at);
  }
  if (parseInt(mac, 16) % 2 === 1 || parseMac(mac) === 0) {
    findings.warn(message, `${quote(name)} ${mac}`, at);
  }
}

/** Checks the addresses that are given, and gives each host the lowest free ones that it lacks. */
export function assignAddresses(nodes: DraftNode[], findings: Findings): void {
  for (const node of nodes) normalize(node, findings);
  const hosts = nodes.filter(({ kind }) => kind === 'host');
  assignIps(hosts, findings);
  assignMacs(hosts, findings);
  for (const host of hosts) warnOfUnusable(host, findings);
}

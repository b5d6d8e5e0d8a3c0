// What a network does around a policy: whose packets it admits, and what its functions do to them.
// Like the reference interpreter, it shares nothing with lib/.
import { handler, matches } from './reference';

export const IP = 0x800;
export const ARP = 0x806;
export const EICAR = 'EICAR-STANDARD-ANTIVIRUS-TEST-FILE';

const DEFAULTS = {
  dpi: { texts: [EICAR] },
  firewall: {
    deny: {
      op: '=',
      field: 'tcp.dst',
      ranges: [
        [23, 23],
        [135, 139],
        [445, 445],
      ],
    },
  },
  nat: { pool: '100.64.0.0/10' },
  log: {},
};

export const numberOf = (address) =>
  address
    .split(/[.:]/)
    .reduce((sum, part) => sum * 256 + parseInt(part, address.includes(':') ? 16 : 10), 0);

export function isWithin(prefix, ip) {
  const [address, length = 32] = prefix.split('/');
  const offset = ip - numberOf(address);
  return offset >= 0 && offset < 2 ** (32 - length);
}

export const ownerOf = (hosts, ip) => hosts.find((host) => isWithin(host.subnet ?? host.ip, ip));

/** The receiver and the statement, if any. Undefined for a forgery. */
export function admit({ hosts, statements }, src, packet, readsPayload) {
  const isIp = packet['eth.type'] === IP;
  if (packet.innerTag || packet['eth.src'] !== numberOf(src.mac)) return undefined;
  if (isIp && ownerOf(hosts, packet['ip.src']) !== src) return undefined;
  const dst = isIp
    ? ownerOf(hosts, packet['ip.dst'])
    : hosts.find(({ mac }) => numberOf(mac) === packet['eth.dst']);
  if (!dst || dst === src) return { dst };
  const payload = readsPayload && packet['vlan.id'] === undefined ? packet.payload : undefined;
  const judged = { ...packet, 'eth.dst': numberOf(dst.mac), payload };
  return { dst, statement: handler(statements, src.name, dst.name, judged) };
}

export const parametersOf = ({ parameters }, { name, at }) =>
  parameters[at][name] ?? DEFAULTS[name];

/** The packet that a function returns, if any. Which address of its pool a NAT gives is not for us to say. */
export function applyFunction({ texts, deny, allow, dscp, pool }, packet) {
  const reads = [texts, deny, allow, dscp, pool].some((part) => part !== undefined);
  if (reads && packet['vlan.id'] !== undefined) return undefined;
  if (texts?.some((text) => packet.payload?.includes(text))) return undefined;
  if ((deny && matches(deny, packet)) || (allow && !matches(allow, packet))) return undefined;
  return dscp !== undefined && packet['eth.type'] === IP ? { ...packet, 'ip.dscp': dscp } : packet;
}

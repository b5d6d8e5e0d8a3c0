import { formatPrefix, type HostConfig } from '../../config';
import { joinLines, type NodeConfigs, type NodeFile } from '../back-end';
import {
  hookRule,
  HOST_TABLE,
  iptablesChains,
  payloadChains,
  renderHostTable,
  writesMarks,
} from './host-filters';
import { MAIN_CHAIN, renderChains } from './iptables';
import { renderRoute, ROUTE_OWNER } from './routes';
import { classCommands, QDISC_HANDLE, qdiscCommand } from './shapers';

/** The files must load as they are, so they name an interface. The script puts another in its place. */
const DEVICE = 'eth0';

const PREAMBLE = `#!/bin/sh
set -eu
device=\${1:-${DEVICE}} mode=\${2:-nftables} stem=\${0%.host.sh}
fail() {
  echo "$1" >&2
  exit 1
}
case $device in -* | *[!A-Za-z0-9_.-]*) fail "give the name of an interface" ;; esac
case $mode in nftables | iptables | remove) ;; *) fail "give nftables, iptables or remove" ;; esac
root=$(tc qdisc show dev "$device" root)
load_nft() { sed "s/\\"${DEVICE}\\"/\\"$device\\"/" "$stem.nft" | nft -f -; }
load_iptables() { sed "s/ -o ${DEVICE} / -o $device /" "$stem.$1" | iptables-restore --wait --noflush; }`;

const REFUSE_FOREIGN_QDISC = `case $mode:$root in remove:* | *: | *" 0: root"* | *" ${QDISC_HANDLE} root"*) ;;
  *) fail "$device has a root qdisc that is not Merlin's; remove it with: tc qdisc delete dev $device root" ;;
esac`;

const REMOVE = `case $root in *" ${QDISC_HANDLE} root"*) tc qdisc delete dev "$device" root ;; esac
[ -z "$(ip route show ${ROUTE_OWNER.join(' ')})" ] || ip route flush ${ROUTE_OWNER.join(' ')}
if command -v iptables-save > /dev/null; then
  iptables-save -t mangle | awk '
    BEGIN { print "*mangle" }
    /^:${MAIN_CHAIN}[ -]/ { print $1 " - [0:0]"; chains = chains "-X " substr($1, 2) "\\n" }
    /^-A POSTROUTING .*-j ${MAIN_CHAIN}$/ { sub(/^-A/, "-D"); print }
    END { print chains "COMMIT" }' | iptables-restore --wait --noflush
fi
if command -v nft > /dev/null; then nft 'add table ${HOST_TABLE}; delete table ${HOST_TABLE}'; fi
[ "$mode" != remove ] || exit 0`;

function batch(tool: string, commands: string[]): string[] {
  return commands.length === 0 ? [] : [`${tool} -batch - << END`, ...commands, 'END'];
}

/** Holds only numbers and addresses. It removes what an earlier run made, and loads the files beside it. */
function renderScript(host: HostConfig, hasPayloadRules: boolean): string {
  const shapes = host.shapers.length > 0;
  const shaping = shapes
    ? [qdiscCommand('$device'), ...classCommands(host, '$device').values()]
    : [];
  const routing = host.routes.map(
    (pool) => `route replace ${renderRoute(formatPrefix(pool), '$device')}`,
  );
  const filtering = [
    'case $mode in',
    `  nftables) load_nft${hasPayloadRules ? '; load_iptables payload.rules' : ''} ;;`,
    `  iptables) ${writesMarks(host.filters) ? 'load_nft; ' : ''}load_iptables iptables ;;`,
    'esac',
  ];
  return joinLines([
    PREAMBLE,
    ...(shapes ? [REFUSE_FOREIGN_QDISC] : []),
    REMOVE,
    ...batch('tc', shaping),
    ...batch('ip', routing),
    ...(host.filters.length > 0 ? filtering : []),
  ]);
}

export function linuxHostFiles({ host }: NodeConfigs): NodeFile[] {
  if (!host) return [];
  const { filters } = host;
  const payload = payloadChains(filters);
  const hook = [`-A ${hookRule(DEVICE)}`];
  const files = [{ extension: 'host.sh', text: renderScript(host, payload.size > 0) }];
  if (filters.length > 0) {
    files.push(
      { extension: 'nft', text: renderHostTable(filters, DEVICE) },
      { extension: 'iptables', text: renderChains(iptablesChains(filters), hook) },
    );
  }
  if (payload.size > 0)
    files.push({ extension: 'payload.rules', text: renderChains(payload, hook) });
  return files;
}

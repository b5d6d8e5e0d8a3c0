import type { BridgeConfig } from '../config';

/**
 * A bridge's queues, as a shell script that takes the bridge's name. The script holds only
 * numbers: it finds each port by its OpenFlow number.
 */
export function renderQueueScript({ ports }: BridgeConfig): string {
  const commands = ports.map(({ port, capacityBps, queues }) => {
    const all = [{ id: 0, minBps: 0 }, ...queues];
    return [
      `name=$(port_name ${port})`,
      'ovs-vsctl set Port "$name" qos=@qos \\',
      `  -- --id=@qos create QoS type=linux-htb other-config:max-rate=${capacityBps} ${all.map(({ id }) => `queues:${id}=@q${id}`).join(' ')} \\`,
      all
        .map(
          ({ id, minBps }) =>
            `  -- --id=@q${id} create Queue${minBps > 0 ? ` other-config:min-rate=${minBps}` : ''} other-config:max-rate=${capacityBps}`,
        )
        .join(' \\\n'),
    ].join('\n');
  });
  return `#!/bin/sh
set -eu
bridge=\${1:?give the name of the bridge}
port_name() {
  for interface in $(ovs-vsctl list-ifaces "$bridge"); do
    if [ "$(ovs-vsctl get Interface "$interface" ofport)" = "$1" ]; then
      ovs-vsctl --bare --columns=name find Port "interfaces{>=}$(ovs-vsctl get Interface "$interface" _uuid)"
      return
    fi
  done
  echo "$bridge has no port $1" >&2
  return 1
}
${commands.join('\n')}
`;
}

import { TRICKLE, type BridgeConfig, type PortQueues, type Queue } from '../config';
import { joinLines } from './back-end';

/** Open vSwitch 3.1 keeps HTB rates as 32 bits of bytes a second, and wraps faster ones unasked. */
export const WRAPPING_BPS = 2 ** 35;

/** In its default mode, Open vSwitch hides a first fragment's ports, and the packet escapes their tests. */
export const FRAGMENT_MODE = 'nx-match';

/** In any other mode, a bridge has a rule of its own that forwards whatever ours do not match. */
const WARN_UNLESS_SECURE = `if [ "$(ovs-vsctl get-fail-mode "$bridge")" != secure ]; then
  echo "$bridge may forward forged frames like a plain switch; run ovs-vsctl set-fail-mode $bridge secure, and load its rules again" >&2
fi`;

const PREAMBLE = `#!/bin/sh
set -eu
bridge=\${1:?give the name of the bridge}
mark="external_ids:merlin-bridge=\\"$bridge\\""
rows() {
  ovs-vsctl --bare --columns=_uuid find "$@"
}
port_name() {
  for interface in $(ovs-vsctl --bare --columns=name find Interface "ofport=$1"); do
    if [ "$(ovs-vsctl iface-to-br "$interface")" = "$bridge" ]; then
      ovs-vsctl --bare --columns=name find Port "interfaces{>=}$(ovs-vsctl get Interface "$interface" _uuid)"
      return
    fi
  done
  echo "$bridge has no port $1" >&2
  return 1
}
# QoS and Queue rows outlive their ports, so those of an earlier run are removed by their mark.
remove_queues() {
  for qos in $(rows QoS "$mark"); do
    for port in $(rows Port "qos=$qos"); do ovs-vsctl clear Port "$port" qos; done
    ovs-vsctl destroy QoS "$qos"
  done
  queues=$(rows Queue "$mark")
  [ -z "$queues" ] || ovs-vsctl destroy Queue $queues
}
require_fast_htb() {
  kept=$(ovs-appctl qos/show "$1" 2>&1 | sed -n 's/^max-rate: //p' | head -n 1)
  if [ -n "$kept" ] && [ "$kept" -lt ${WRAPPING_BPS} ]; then
    remove_queues
    echo "this Open vSwitch cannot queue at over 34 Gbps and would slow $1 to $kept bit/s, so $bridge has no queues; use a newer Open vSwitch" >&2
    exit 1
  fi
}`;

/**
 * With queue 0, for what has no guarantee. Open vSwitch shares what is spare by minimum rates, so
 * without one it would get next to nothing beside a busy queue.
 */
export function withDefaultQueue({
  capacityBps,
  queues,
}: PortQueues): Pick<Queue, 'id' | 'minBps'>[] {
  return [{ id: 0, minBps: Math.ceil(capacityBps * TRICKLE) }, ...queues];
}

function renderPort(wanted: PortQueues): string[] {
  const { port, capacityBps } = wanted;
  const all = withDefaultQueue(wanted);
  const ceiling = `other-config:max-rate=${capacityBps} "$mark"`;
  const command = [
    `ovs-vsctl set Port "$port${port}" qos=@qos`,
    `--id=@qos create QoS type=linux-htb ${ceiling} ${all.map(({ id }) => `queues:${id}=@q${id}`).join(' ')}`,
    ...all.map(
      ({ id, minBps }) =>
        `--id=@q${id} create Queue${minBps > 0 ? ` other-config:min-rate=${minBps}` : ''} ${ceiling}`,
    ),
  ].join(' \\\n  -- ');
  const check = capacityBps >= WRAPPING_BPS ? [`require_fast_htb "$port${port}"`] : [];
  return [`${command} > /dev/null`, ...check];
}

/**
 * A bridge's queues and its handling of fragments, as a shell script that takes the bridge's name. The script holds only
 * numbers: it finds each port by its OpenFlow number, and all of them before it changes anything.
 */
export function renderQueueScript({ ports }: BridgeConfig): string {
  const lookups = ports.map(({ port }) => `port${port}=$(port_name ${port})`);
  const fragments = `ovs-ofctl -O OpenFlow13 set-frags "$bridge" ${FRAGMENT_MODE}`;
  return joinLines([
    PREAMBLE,
    ...lookups,
    WARN_UNLESS_SECURE,
    fragments,
    'remove_queues',
    ...ports.flatMap(renderPort),
  ]);
}

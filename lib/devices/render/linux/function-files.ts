import type { FunctionConfig } from '../../config';
import { joinLines, type NodeConfigs, type NodeFile } from '../back-end';
import { renderFunctionPayloadRules, renderFunctionTable } from './function-rules';
import {
  INNER_COMMANDS,
  instanceName,
  outerCommands,
  plugArguments,
  SHOW_FRAMES_TO_IPTABLES,
} from './function-setup';

const REMOVE = `ovs-vsctl --if-exists del-port "$name"
if [ -e "/sys/class/net/$name" ]; then ip link delete "$name"; fi
if [ -e "/run/netns/$name" ]; then ip netns delete "$name"; fi
[ "\${2:-}" != remove ] || exit 0`;

/** It removes what an earlier run made, and plugs the function in only once all its rules are loaded. */
function renderScript(config: FunctionConfig, hasPayloadRules: boolean): string {
  const inside = 'ip netns exec "$name"';
  const searching = [
    `${inside} ${SHOW_FRAMES_TO_IPTABLES.join(' ')}`,
    `${inside} iptables-restore --wait < "$stem.payload.rules"`,
  ];
  return joinLines([
    '#!/bin/sh',
    'set -eu',
    'bridge=${1:?give the name of the bridge} stem=${0%.function.sh}',
    `name=${instanceName(config)}`,
    REMOVE,
    'ip -batch - << END',
    ...outerCommands('$bridge', '$name'),
    'END',
    'ip -netns "$name" -batch - << END',
    ...INNER_COMMANDS,
    'END',
    ...(hasPayloadRules ? searching : []),
    `${inside} nft -f - < "$stem.nft"`,
    `ovs-vsctl ${plugArguments('"$bridge"', '"$name"', config.port).join(' ')}`,
    `if [ "$(ovs-vsctl get Interface "$name" ofport)" != ${config.port} ]; then`,
    '  ovs-vsctl del-port "$name"',
    `  echo "port ${config.port} of $bridge is taken; free it and run this again" >&2`,
    '  exit 1',
    'fi',
  ]);
}

export function linuxFunctionFiles({ functions }: NodeConfigs): NodeFile[] {
  return functions.flatMap((about) => {
    if (typeof about.program === 'string') return [];
    const payloadRules = renderFunctionPayloadRules(about.program);
    return [
      { about, extension: 'function.sh', text: renderScript(about, payloadRules !== undefined) },
      { about, extension: 'nft', text: renderFunctionTable(about.program) },
      ...(payloadRules ? [{ about, extension: 'payload.rules', text: payloadRules }] : []),
    ];
  });
}

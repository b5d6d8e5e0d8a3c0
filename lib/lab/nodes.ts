import { join } from 'node:path';
import { LinuxFunctions } from '@/lib/deploy/drivers/functions';
import { LinuxHost } from '@/lib/deploy/drivers/host';
import { NodeParts } from '@/lib/deploy/drivers/node-parts';
import { OpenVSwitchBridge } from '@/lib/deploy/drivers/open-vswitch';
import type { Run } from '@/lib/deploy/drivers/run-program';
import type { Topology } from '@/lib/topology/model';
import { LinkQueues } from './link-queues';
import { bridgeOf, HOST_INTERFACE, namespaceOf } from './names';
import type { Sandbox } from './sandbox';
import { OVS_FOLDER, OVS_VARIABLES } from './switches';
import { labRuleOf } from './wiring';

/** The drivers that an agent has, but for the queues. Every node has a bridge here, even a host. */
export function driversOf(
  sandbox: Sandbox,
  topology: Topology,
  index: number,
  isNew: boolean,
): NodeParts {
  const { name, kind, functions } = topology.nodes[index];
  const onSwitch: Run = (argv, input) => sandbox.run(['env', ...OVS_VARIABLES, ...argv], input);
  const onHost: Run = (argv, input) => sandbox.run(argv, input, namespaceOf(index));
  const changeTc = (commands: string[]) => sandbox.changeTc(commands, namespaceOf(index));
  const link = topology.links.find(({ a, b }) => a === name || b === name);
  const isHost = kind === 'host';
  return new NodeParts(
    {
      openFlow: new OpenVSwitchBridge(
        join(sandbox.directory, OVS_FOLDER),
        bridgeOf(index),
        (rule) => labRuleOf(rule, kind),
      ),
      queues: new LinkQueues(sandbox, topology, name, isNew),
      functions: new LinuxFunctions(onSwitch, bridgeOf(index), isNew || !functions?.length),
      findLinkPort: async () => (isHost ? link?.[link.a === name ? 'aPort' : 'bPort'] : undefined),
    },
    isHost ? new LinuxHost(onHost, HOST_INTERFACE, { isNew, changeTc }) : undefined,
  );
}

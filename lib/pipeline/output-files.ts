import { groupBy } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs } from '@/lib/devices/config';
import type { NodeFile } from '@/lib/devices/render/back-end';
import { BACK_ENDS } from '@/lib/devices/render/back-ends';
import type { NodeKind, Topology } from '@/lib/topology/model';

export interface OutputFile {
  /** Relative, with forward slashes. */
  path: string;
  text: string;
}

export interface NamedFile extends NodeFile {
  /** No other file of the network has it. It holds only letters, digits and `_.-~@`, all in ASCII. */
  name: string;
}

const FOLDERS: Record<NodeKind, string> = {
  switch: 'switches',
  host: 'hosts',
  middlebox: 'middleboxes',
};
const MAX_STEM_LENGTH = 100;

/** Each name itself, where that is safe on any file system. Otherwise its place in the list tells it apart. */
function fileStems(named: readonly { name: string }[]): string[] {
  const taken = new Set<string>();
  return named.map(({ name }, index) => {
    const safe = name.replace(/[^\w.-]|^[.-]/g, '_').slice(0, MAX_STEM_LENGTH);
    const stem = safe === name && !taken.has(name.toLowerCase()) ? name : `${safe}~${index}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}

/** Gives the files of the node at an index of the topology's. They are rendered when asked for. */
export function nodeFilesOf(
  { nodes }: Topology,
  configs: DeviceConfigs,
): (index: number) => NamedFile[] {
  const stems = fileStems(nodes);
  const bridges = new Map(configs.bridges.map((bridge) => [bridge.node, bridge]));
  const hosts = new Map(configs.hosts.map((host) => [host.node, host]));
  const functionsAt = groupBy(configs.functions, ({ node }) => node);
  return (index) => {
    const { name } = nodes[index];
    const functions = functionsAt.get(name) ?? [];
    const functionStems = fileStems(functions);
    const node = { bridge: bridges.get(name), host: hosts.get(name), functions };
    return BACK_ENDS.flatMap((backEnd) => backEnd(node)).map((file) => {
      const topic = file.about ? `@${functionStems[functions.indexOf(file.about)]}` : '';
      return { ...file, name: `${stems[index]}${topic}.${file.extension}` };
    });
  };
}

/** The files of `compile --out`. */
export function* outputFiles(
  topology: Topology,
  plan: Plan,
  configs: DeviceConfigs,
): Generator<OutputFile> {
  yield { path: 'topology.json', text: `${JSON.stringify(topology, null, 2)}\n` };
  yield { path: 'plan.json', text: `${JSON.stringify(plan)}\n` };
  const filesOf = nodeFilesOf(topology, configs);
  for (const [index, { kind }] of topology.nodes.entries()) {
    for (const { name, text } of filesOf(index)) yield { path: `${FOLDERS[kind]}/${name}`, text };
  }
}

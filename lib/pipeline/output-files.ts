import { groupBy } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs } from '@/lib/devices/config';
import { BACK_ENDS } from '@/lib/devices/render/back-ends';
import type { NodeKind, Topology } from '@/lib/topology/model';

export interface OutputFile {
  /** Relative, with forward slashes. */
  path: string;
  text: string;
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

/** The files of `compile --out`. */
export function* outputFiles(
  topology: Topology,
  plan: Plan,
  configs: DeviceConfigs,
): Generator<OutputFile> {
  yield { path: 'topology.json', text: `${JSON.stringify(topology, null, 2)}\n` };
  yield { path: 'plan.json', text: `${JSON.stringify(plan)}\n` };
  const stems = fileStems(topology.nodes);
  const bridges = new Map(configs.bridges.map((bridge) => [bridge.node, bridge]));
  const hosts = new Map(configs.hosts.map((host) => [host.node, host]));
  const functionsAt = groupBy(configs.functions, ({ node }) => node);
  for (const [index, { name, kind }] of topology.nodes.entries()) {
    const functions = functionsAt.get(name) ?? [];
    const functionStems = fileStems(functions);
    const node = { bridge: bridges.get(name), host: hosts.get(name), functions };
    for (const { extension, about, text } of BACK_ENDS.flatMap((backEnd) => backEnd(node))) {
      const topic = about ? `@${functionStems[functions.indexOf(about)]}` : '';
      yield { path: `${FOLDERS[kind]}/${stems[index]}${topic}.${extension}`, text };
    }
  }
}

import { getOrCreate } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs, FlowRule } from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { renderMeter, renderRule } from '@/lib/devices/render/openflow';
import { renderQueueScript } from '@/lib/devices/render/queues';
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

/** A node's own name where that is safe on any file system. Otherwise its place in the topology tells it apart. */
function fileStems({ nodes }: Topology): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    nodes.map(({ name }, index) => {
      const safe = name.replace(/[^\w.-]|^[.-]/g, '_').slice(0, MAX_STEM_LENGTH);
      const stem = safe === name && !taken.has(name.toLowerCase()) ? name : `${safe}~${index}`;
      taken.add(stem.toLowerCase());
      return [name, stem];
    }),
  );
}

/** V8 keeps a concatenation as a tree, and would walk it again for each copy. */
const flat = (text: string): string => text.split(',').join(',');

/** The files of `compile --out`. */
export function* outputFiles(
  topology: Topology,
  plan: Plan,
  configs: DeviceConfigs,
): Generator<OutputFile> {
  yield { path: 'topology.json', text: `${JSON.stringify(topology, null, 2)}\n` };
  yield { path: 'plan.json', text: `${JSON.stringify(plan)}\n` };
  const stems = fileStems(topology);
  // The rules that answer for a host are the same objects on every bridge.
  const shared = new Map<FlowRule, string>();
  const lineOf = (rule: FlowRule): string =>
    rule.table === TABLE.arpTarget
      ? getOrCreate(shared, rule, () => flat(renderRule(rule)))
      : renderRule(rule);
  const joined = (lines: string[]): string => lines.concat('').join('\n');
  for (const bridge of configs.bridges) {
    const stem = `${FOLDERS[bridge.kind]}/${stems.get(bridge.node)}`;
    const tables = Array.from({ length: TABLE.deliver + 1 }, (): string[] => []);
    for (const rule of bridge.rules) tables[rule.table].push(lineOf(rule));
    yield { path: `${stem}.flows`, text: joined(([] as string[]).concat(...tables)) };
    if (bridge.meters.length > 0)
      yield { path: `${stem}.meters`, text: joined(bridge.meters.map(renderMeter)) };
    // With no queues to make, the script still removes those of an earlier plan.
    yield { path: `${stem}.queues.sh`, text: renderQueueScript(bridge) };
  }
}

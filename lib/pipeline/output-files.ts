import type { Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs, FlowRule } from '@/lib/devices/config';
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

/** The files of `compile --out`. */
export function* outputFiles(
  topology: Topology,
  plan: Plan,
  configs: DeviceConfigs,
): Generator<OutputFile> {
  yield { path: 'topology.json', text: `${JSON.stringify(topology, null, 2)}\n` };
  yield { path: 'plan.json', text: `${JSON.stringify(plan)}\n` };
  const stems = fileStems(topology);
  const lines = <T>(items: T[], render: (item: T) => string): string =>
    items.map((item) => `${render(item)}\n`).join('');
  const inPipelineOrder = (a: FlowRule, b: FlowRule): number =>
    a.table - b.table || b.priority - a.priority;
  for (const bridge of configs.bridges) {
    const stem = `${FOLDERS[bridge.kind]}/${stems.get(bridge.node)}`;
    yield {
      path: `${stem}.flows`,
      text: lines(bridge.rules.toSorted(inPipelineOrder), renderRule),
    };
    if (bridge.meters.length > 0)
      yield { path: `${stem}.meters`, text: lines(bridge.meters, renderMeter) };
    if (bridge.ports.length > 0)
      yield { path: `${stem}.queues.sh`, text: renderQueueScript(bridge) };
  }
}

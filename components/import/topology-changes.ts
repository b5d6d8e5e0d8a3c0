import type { Diagnostic } from '@/lib/common/diagnostic';
import { listOf } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { plural } from '@/components/ui/format';

/** What a policy could notice if one topology took the place of another. Nodes match by name. */
export function topologyChanges(before: Topology, after: Topology): Diagnostic[] {
  const earlier = new Set(before.nodes.map(({ name }) => name));
  const later = new Map(after.nodes.map((node) => [node.name, node]));
  const kept = before.nodes.filter(({ name }) => later.has(name));
  const changes = [
    ['warning', 'removed', before.nodes.filter(({ name }) => !later.has(name))],
    ['notice', 'added', after.nodes.filter(({ name }) => !earlier.has(name))],
    [
      'warning',
      'given another address',
      kept.filter(({ name, ip }) => ip && later.get(name)!.ip !== ip),
    ],
    [
      'warning',
      'left without some functions',
      kept.filter(({ name, functions }) =>
        functions?.some((each) => !later.get(name)!.functions?.includes(each)),
      ),
    ],
  ] as const;
  return changes
    .filter(([, , nodes]) => nodes.length > 0)
    .map(([severity, change, nodes]) => ({
      severity,
      message: `${plural(nodes.length, 'node is', 'nodes are')} ${change}\n${listOf(
        nodes.map(({ name }) => name),
        8,
      )}`,
    }));
}

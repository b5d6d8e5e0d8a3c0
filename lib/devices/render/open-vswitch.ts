import { joinLines, type NodeConfigs, type NodeFile } from './back-end';
import { renderMeter, renderRule } from './openflow';
import { renderQueueScript } from './queues';

export function openVSwitchFiles({ bridge }: NodeConfigs): NodeFile[] {
  if (!bridge) return [];
  const tables: string[][] = [];
  for (const rule of bridge.rules) (tables[rule.table] ??= []).push(renderRule(rule));
  const meters = joinLines(bridge.meters.map(renderMeter));
  return [
    { extension: 'flows', text: tables.map(joinLines).join('') },
    ...(meters ? [{ extension: 'meters', text: meters }] : []),
    // With no queues to make, the script still removes those of an earlier plan.
    { extension: 'queues.sh', text: renderQueueScript(bridge) },
  ];
}

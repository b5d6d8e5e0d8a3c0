import { MAX_RATE_BPS } from '@/lib/common/rates';
import type { Draft } from './draft';
import { quote, type Findings } from './findings';
import { NamePool } from './names';

/**
 * Puts a host on each switch that has none. Its link carries as much as the switch's other links
 * together, so that it is never the bottleneck.
 */
export function addHosts(draft: Draft, defaultCapacityBps: number, findings: Findings): void {
  const hosts = new Set(draft.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name));
  const served = new Set<string>();
  const totalsBps = new Map<string, number>();
  for (const { a, b, capacityBps = defaultCapacityBps } of draft.links) {
    if (hosts.has(a)) served.add(b);
    if (hosts.has(b)) served.add(a);
    for (const end of [a, b]) totalsBps.set(end, (totalsBps.get(end) ?? 0) + capacityBps);
  }

  const names = new NamePool(draft.nodes.map(({ name }) => name));
  const bare = draft.nodes.filter(({ kind, name }) => kind === 'switch' && !served.has(name));
  for (const site of bare) {
    const name = names.numbered('h');
    const capacityBps = Math.min(totalsBps.get(site.name) ?? defaultCapacityBps, MAX_RATE_BPS);
    draft.nodes.push({ name, kind: 'host', label: `Host at ${site.label ?? site.name}` });
    draft.links.push({ a: name, b: site.name, capacityBps });
    findings.assume(
      "a host was added to each switch that had none, on a link as fast as the switch's other links together",
      `${name} at ${quote(site.name)}`,
    );
  }
}

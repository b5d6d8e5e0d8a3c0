import { parsePolicy } from '@/lib/policy/parse';
import { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy } from '@/lib/policy/resolve';
import { compilePolicy } from '../compile-policy';
import { topologyOf } from './generate';

export function compileText(text, topology, options = {}) {
  return compilePolicy(text, topology, { objective: 'shortest', timeLimitSeconds: 30, ...options });
}

export function resolveText(text, topology?) {
  const reporter = new Reporter(text);
  const policy = new ResolvedPolicy(parsePolicy(reporter), topology, reporter);
  if (reporter.failed) throw new Error(`${text}\n${JSON.stringify(reporter.diagnostics)}`);
  return policy;
}

/**
 * A topology from chains such as `h1-s1-h2`, which may end in a capacity in Mbit/s (`s1-s2@100`),
 * and functions such as `m1:dpi,nat`. A name's first letter gives its kind.
 */
export function sketch(text) {
  const nodes = new Map();
  const links = [];
  const node = (name) => {
    if (!nodes.has(name))
      nodes.set(name, { name, kind: { h: 'host', m: 'middlebox' }[name[0]] ?? 'switch' });
    return nodes.get(name);
  };
  for (const word of text.trim().split(/\s+/)) {
    const [chain, functions] = word.split(':');
    const [names, mbps = 1000] = chain.split('@');
    const ends = names.split('-').map(node);
    if (functions) ends[0].functions = functions.split(',');
    ends
      .slice(1)
      .forEach(({ name }, index) =>
        links.push({ a: ends[index].name, b: name, capacityBps: Math.round(mbps * 1e6) }),
      );
  }
  return topologyOf(
    [...nodes.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })),
    links,
  );
}

import type { Topology } from '@/lib/topology/model';

/** One word of a shell's command line. Control characters are spelled out, so that it is safe to paste. */
export function shellWord(text: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text)) return text;
  const quoted = text
    .replaceAll("'", "'\\''")
    .replace(/\p{Cc}/gu, (mark) => `'$'${[...new TextEncoder().encode(mark)].map(hex).join('')}''`);
  return `'${quoted}'`;
}

const hex = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

/** The names of bridges, interfaces and namespaces are guesses, for the operator to change. */
export function agentCommand(
  server: string,
  token: string,
  names: readonly string[],
  { nodes, links }: Topology,
): string {
  const chosen = new Set(names);
  const own = nodes.filter(({ name }) => chosen.has(name));
  const hasManyHosts = own.filter(({ kind }) => kind === 'host').length > 1;
  const lines = own.map(({ name, kind, functions = [] }, index) => {
    const guess = (prefix: string): string =>
      /^\w[\w.-]{0,14}$/.test(name) ? name : `${prefix}-${index + 1}`;
    const flag = (option: string, value: string): string =>
      `--${option} ${shellWord(`${name}=${value}`)}`;
    if (kind !== 'host') return flag('bridge', guess('br'));
    const linkCount = links.filter(({ a, b }) => a === name || b === name).length;
    const hasBridge = linkCount > 1 || functions.length > 0;
    return [
      ...(hasBridge ? [flag('bridge', guess('br'))] : []),
      flag('interface', hasBridge ? guess('br') : 'eth0'),
      ...(hasManyHosts ? [flag('netns', guess('ns'))] : []),
    ].join(' ');
  });
  const start = [
    `MERLIN_AGENT_TOKEN=${shellWord(token)}`,
    `merlin agent --server ${shellWord(server)}`,
  ];
  return [...start, ...lines].join(' \\\n  ');
}

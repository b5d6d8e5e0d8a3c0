import type { FunctionParameters, TopologyNode } from '@/lib/topology/model';

/** What drops packets when the topology says nothing about that, and how to tell the user. */
const DEFAULT_FILTERS = new Map<string, { parameters: FunctionParameters; notice: string }>([
  [
    'dpi',
    {
      parameters: { texts: ['EICAR-STANDARD-ANTIVIRUS-TEST-FILE'] },
      notice: 'drops only the EICAR test text; give it "texts"',
    },
  ],
  [
    'firewall',
    {
      parameters: { deny: 'tcp.dst in {23, 135..139, 445}' },
      notice: 'drops only Telnet and Windows file sharing; give it "deny" or "allow"',
    },
  ],
]);

/** A function's parameters on a node, with the defaults of its name. */
export function parametersOf(
  { parameters = {} }: TopologyNode,
  name: string,
): FunctionParameters & { translates: boolean; notice?: string } {
  const given = Object.hasOwn(parameters, name) ? parameters[name] : {};
  if (given.port !== undefined) return { ...given, translates: false };
  const filters = [given.texts, given.deny, given.allow].some((value) => value !== undefined);
  const fallback = filters ? undefined : DEFAULT_FILTERS.get(name);
  return {
    log: name === 'log',
    ...given,
    ...fallback?.parameters,
    notice: fallback?.notice,
    translates: name === 'nat' || given.pool !== undefined,
  };
}

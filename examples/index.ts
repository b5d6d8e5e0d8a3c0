import type { Example } from '@/lib/api/types';
import functions from './functions/example.json';
import functionsTopology from './functions/topology.json';
import guarantee from './guarantee/example.json';
import guaranteeTopology from './guarantee/topology.json';
import objectives from './objectives/example.json';
import objectivesTopology from './objectives/topology.json';
// Bundlers do not agree on how to import text, so this holds a copy of each policy.mln.
// A test keeps it true, and `npx vitest run examples -u` writes it again.
import policies from './policies.json';
import ring from './ring/example.json';
import ringTopology from './ring/topology.json';
import sharing from './sharing/example.json';
import sharingTopology from './sharing/topology.json';
import stanford from './stanford/example.json';
import stanfordTopology from './stanford/topology.json';

/** In the order of the gallery. */
export const EXAMPLES = [
  { id: 'guarantee', ...guarantee, topology: guaranteeTopology, policy: policies.guarantee },
  { id: 'objectives', ...objectives, topology: objectivesTopology, policy: policies.objectives },
  { id: 'functions', ...functions, topology: functionsTopology, policy: policies.functions },
  { id: 'sharing', ...sharing, topology: sharingTopology, policy: policies.sharing },
  { id: 'ring', ...ring, topology: ringTopology, policy: policies.ring },
  { id: 'stanford', ...stanford, topology: stanfordTopology, policy: policies.stanford },
] as Example[];

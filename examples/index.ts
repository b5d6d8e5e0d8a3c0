import type { Example } from '@/lib/api/types';
import aimd from './aimd/example.json';
import aimdTopology from './aimd/topology.json';
import backbone from './backbone/example.json';
import backboneTopology from './backbone/topology.json';
import fatTree from './fat-tree/example.json';
import fatTreeTopology from './fat-tree/topology.json';
import functions from './functions/example.json';
import functionsTopology from './functions/topology.json';
import guarantee from './guarantee/example.json';
import guaranteeTopology from './guarantee/topology.json';
import hadoop from './hadoop/example.json';
import hadoopTopology from './hadoop/topology.json';
import mmfs from './mmfs/example.json';
import mmfsTopology from './mmfs/topology.json';
import objectives from './objectives/example.json';
import objectivesTopology from './objectives/topology.json';
import paper from './paper/example.json';
import paperTopology from './paper/topology.json';
import paxos from './paxos/example.json';
import paxosTopology from './paxos/topology.json';
// Bundlers do not agree on how to import text, so this holds a copy of each policy.mln.
// A test keeps it true, and `npx vitest run examples -u` writes it again.
import policies from './policies.json';
import ring from './ring/example.json';
import ringTopology from './ring/topology.json';
import sharing from './sharing/example.json';
import sharingTopology from './sharing/topology.json';
import stanford from './stanford/example.json';
import stanfordTopology from './stanford/topology.json';

/** Those of one topic are in the order of the gallery. */
export const EXAMPLES = [
  { id: 'guarantee', ...guarantee, topology: guaranteeTopology, policy: policies.guarantee },
  { id: 'hadoop', ...hadoop, topology: hadoopTopology, policy: policies.hadoop },
  { id: 'paxos', ...paxos, topology: paxosTopology, policy: policies.paxos },
  { id: 'objectives', ...objectives, topology: objectivesTopology, policy: policies.objectives },
  { id: 'functions', ...functions, topology: functionsTopology, policy: policies.functions },
  { id: 'ring', ...ring, topology: ringTopology, policy: policies.ring },
  { id: 'sharing', ...sharing, topology: sharingTopology, policy: policies.sharing },
  { id: 'aimd', ...aimd, topology: aimdTopology, policy: policies.aimd },
  { id: 'mmfs', ...mmfs, topology: mmfsTopology, policy: policies.mmfs },
  { id: 'stanford', ...stanford, topology: stanfordTopology, policy: policies.stanford },
  { id: 'backbone', ...backbone, topology: backboneTopology, policy: policies.backbone },
  { id: 'fat-tree', ...fatTree, topology: fatTreeTopology, policy: policies['fat-tree'] },
  { id: 'paper', ...paper, topology: paperTopology, policy: policies.paper },
] as Example[];

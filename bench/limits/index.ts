import { API_LIMITS } from './api';
import { DELEGATION_LIMITS } from './delegations';
import { LAB_LIMITS } from './lab';
import type { Limit } from './limit';
import { POLICY_LIMITS } from './policies';
import { REFINEMENT_LIMITS } from './refinements';
import { SOCKET_LIMITS } from './sockets';
import { TOPOLOGY_LIMITS } from './topologies';

export const LIMITS: Record<string, Limit[]> = {
  policies: POLICY_LIMITS,
  refinements: REFINEMENT_LIMITS,
  topologies: TOPOLOGY_LIMITS,
  api: API_LIMITS,
  sockets: SOCKET_LIMITS,
  delegations: DELEGATION_LIMITS,
  lab: LAB_LIMITS,
};

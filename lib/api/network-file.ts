import type { Diagnostic } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import type { Objective } from '@/lib/compiler/options';
import type { Grant, SchemeName } from '@/lib/delegation/types';
import type { Network } from './types';

export const FILE_FORMAT = 'merlin-network';
export const FILE_VERSION = 1;
/** Of the topology, and as many of the policy. */
export const MAX_FILED_REVISIONS = 10_000;

export interface FiledDelegation extends Grant {
  name: string;
  /** The name of an earlier one. Null beneath the network's own policy. */
  parent: string | null;
  ownerEmail: string | null;
  refinement: string | null;
  scheme: SchemeName;
  borrows: boolean;
}

/** One network, as it is carried to another server. Its revisions are oldest first. */
export interface NetworkFile {
  format: typeof FILE_FORMAT;
  version: typeof FILE_VERSION;
  name: string;
  /** The one that was last asked for. */
  objective: Objective;
  autoRepair: boolean;
  scheme: SchemeName;
  topologies: { revision: number; createdAt: string; topology: object }[];
  policies: { revision: number; createdAt: string; author: string | null; text: string }[];
  delegations: FiledDelegation[];
}

export interface ImportedNetwork {
  network: Network;
  /** What is not as it was on the other server. */
  diagnostics: Diagnostic[];
}

/** A file lacks the oldest revisions if they would make it too large to import. */
export function describeOmissions({ topologies, policies }: NetworkFile): Diagnostic[] {
  const firsts = { topology: topologies[0].revision, policy: policies[0].revision };
  return Object.entries(firsts)
    .filter(([, first]) => first > 1)
    .map(([what, first]) => ({
      severity: 'warning',
      message:
        `The file lacks the ${what}'s revisions before ${formatCount(first)}.\n` +
        'Those that it has are numbered from 1 on import.',
    }));
}

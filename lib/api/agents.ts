import type { Mismatch } from '@/lib/agent/preflight';
import type { NodeReport } from '@/lib/agent/report';

export type { Mismatch };

export interface Agent {
  id: string;
  /** `waiting` and `expired` are tokens that no agent has used. */
  state: 'waiting' | 'expired' | 'online' | 'offline' | 'revoked';
  nodes: string[];
  createdAt: string;
  /** Of its token. */
  expiresAt: string;
  lastSeenAt: string | null;
  /** The last that it sent. */
  report: NodeReport[] | null;
}

/** The only answer that holds the token. */
export interface NewAgent {
  agent: Agent;
  token: string;
}

export interface Preflight {
  diagnostics: Mismatch[];
}

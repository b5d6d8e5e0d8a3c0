import type { Difference } from '@/lib/deploy/devices';
import type { NodeFault, RolloutStep } from '@/lib/deploy/rollout';
import type { TargetKind } from '@/lib/deploy/target';
import type { NodeChanges } from '@/lib/update/changes';
import type { Stage } from '@/lib/update/stages';

/** The plan that the deployer made around links that were down. */
export interface Replan {
  /** A compilation of the same revisions. Its report names the classes that are counted here. */
  compilationId: string;
  /** Indexes into the deployed topology's links. Empty when all have come back. */
  downLinks: number[];
  /** How many classes changed their guaranteed path, have no path, and have lost their guarantee. */
  moved: number;
  cutOff: number;
  unguaranteed: number;
}

export interface Deployment {
  id: string;
  /** What was asked for. With a `replan`, that is what runs. */
  compilationId: string;
  topologyRevision: number;
  policyRevision: number;
  target: TargetKind;
  /** The deployer itself makes those for a `failure` of links, and for their `recovery`. */
  reason: 'deploy' | 'return' | 'failure' | 'recovery';
  actor: string;
  /** One that has `failed` was undone, and the one before it is still live. */
  state: 'pending' | 'applying' | 'live' | 'failed' | 'superseded' | 'withdrawing' | 'withdrawn';
  /** While it is `applying`, once it has passed the checker. */
  step: RolloutStep | null;
  /** Why it `failed`. While it is still `applying`, why it is being undone. */
  error: string | null;
  replan: Replan | null;
  createdAt: string;
  /** When it became live, or failed. */
  endedAt: string | null;
}

export interface DeviceProgress {
  node: string;
  /** The last stage that it is known to have reached. */
  stage: Stage;
  changes: NodeChanges;
  /** Why it failed, or was left out. */
  error: string | null;
}

export interface DeploymentDetail extends Deployment {
  /** Only the nodes that change. */
  devices: DeviceProgress[];
}

export interface NodeDrift {
  node: string;
  /** The first few. */
  differences: Difference[];
  count: number;
  /** Why it could not be read or repaired. */
  error: string | null;
}

export interface Drift {
  checkedAt: string;
  /** Only those that differ or could not be read. */
  nodes: NodeDrift[];
}

export interface DeviceStatus {
  /** Indexes into the live deployment's links: those that the devices report as down. */
  downLinks: number[];
  /** Those that a user has failed, on the simulator or the lab. */
  cutLinks: number[];
  /** Nodes that may hold something other than what is live. Each is set when it is back. */
  behind: NodeFault[];
  /** Null until the devices have been read back under the live deployment. */
  drift: Drift | null;
  /** What has been asked for, and is not yet done. */
  driftRequest: 'check' | 'repair' | null;
}

export interface AuditEntry {
  /** Rises with time. */
  id: number;
  at: string;
  actor: string;
  /** A subject and a verb, such as `deployment.requested`. */
  action: string;
  text: string;
  deploymentId: string | null;
}

/** What makes a request to deploy safe to send, and to send again. */
export interface DeployGuards {
  /** For the new deployment. If it exists already, it is the answer, and nothing is deployed. */
  id?: string;
  /** The deployment that is to be replaced, or null for none. Any other is a conflict. */
  baseDeploymentId?: string | null;
}

/** Each target, as a sentence names it. */
export const PLACES: Record<TargetKind, string> = {
  simulator: 'the simulator',
  lab: 'the lab',
  live: 'the live devices',
};

export const MAX_PENDING_DEPLOYMENTS = 20;

import type { Diagnostic } from '@/lib/common/diagnostic';
import type { CompileProgress, Objective } from '@/lib/compiler/options';
import type { TargetKind, TrafficFlow } from '@/lib/deploy/target';
import type { CompileReport } from '@/lib/pipeline/report';
import type { Topology } from '@/lib/topology/model';
import type { AllocationEvent } from './allocations';
import type { DelegationSample } from './delegations';
import type { Deployment, DeviceProgress, DeviceStatus } from './deployments';
import type { Example } from './examples';
import type { Alert, Sample } from './telemetry';

export type { Deployment, Example, Sample };

/** The body of every answer that is not a success. */
export interface ApiError {
  error: { code: string; message: string; diagnostics?: Diagnostic[] };
}

export interface Capabilities {
  defaultTarget: TargetKind;
  /** `needs` says in words what the deployer's machine lacks. */
  lab: { available: boolean; needs: string[] };
}

export interface TopologyPreview {
  format?: string;
  /** Absent when a diagnostic is an error. Each assumption that was made is a notice. */
  topology?: Topology;
  diagnostics: Diagnostic[];
}

export interface NetworkSummary {
  id: string;
  name: string;
  updatedAt: string;
  counts: { switches: number; hosts: number; middleboxes: number; links: number };
  /** Where it is running, if it is. */
  liveOn: TargetKind | null;
}

export interface Compilation {
  id: string;
  topologyRevision: number;
  policyRevision: number;
  objective: Objective;
  /** The target: the search ends within this fraction of its bound. */
  gap: number;
  /** The deployed compilation whose paths it keeps. Null when all paths are chosen anew. */
  keptFrom: string | null;
  /** `done` has a report, which may be a refusal. `failed` means that the job itself broke. */
  state: 'queued' | 'running' | 'done' | 'cancelled' | 'failed';
  progress: CompileProgress | null;
  report: CompileReport | null;
  error: string | null;
  createdAt: string;
}

export interface Traffic extends TrafficFlow {
  state: 'starting' | 'running' | 'failed';
  error: string | null;
}

export interface Network {
  id: string;
  name: string;
  /** The example that it was made from. */
  exampleId: string | null;
  topology: { revision: number; topology: Topology };
  policy: { revision: number; text: string };
  /** The newest of each. */
  compilation: Compilation | null;
  deployment: Deployment | null;
  /** The deployment that is running, which is not the newest while that one is pending or failed. */
  live: Deployment | null;
  devices: DeviceStatus;
  /** Whether drift is repaired as soon as it is found. */
  autoRepair: boolean;
  traffic: Traffic[];
}

/** Called with nothing once the socket is in the room. */
export type Acknowledge = (refusal?: ApiError) => void;

/** socket.io events from the browser. Each has a rule in worker/web/rooms.ts. */
export interface ClientEvents {
  /** Follow this network, and no longer any other. */
  watch: (networkId: string, acknowledge?: Acknowledge) => void;
  /** Follow this delegation, and no longer any other. */
  watchDelegation: (delegationId: string, acknowledge?: Acknowledge) => void;
}

/** socket.io events to the browser. */
export interface ServerEvents {
  /** Something in the Network has changed: fetch it again. */
  changed: (event: { networkId: string }) => void;
  /** Something in the DelegationView has changed: fetch it again, unless it is `removed`. */
  delegationChanged: (event: { delegationId: string; removed?: true }) => void;
  delegationSample: (event: { delegationId: string; sample: DelegationSample }) => void;
  progress: (event: { networkId: string; compilationId: string } & CompileProgress) => void;
  /** A device has moved on. A change of step or state is a `changed` event. */
  rollout: (event: { networkId: string; deploymentId: string; devices: DeviceProgress[] }) => void;
  sample: (event: { networkId: string; sample: Sample }) => void;
  allocation: (event: AllocationEvent) => void;
  /** It has been raised or, with `clearedAt`, has ended. A withdrawal ends all with a `changed`. */
  alert: (event: { networkId: string; alert: Alert }) => void;
}

/** What the API accepts. */
export const MAX_BODY_BYTES = 32e6;
export const MAX_NAME_LENGTH = 200;
export const MAX_TRAFFIC_FLOWS = 32;
export const MAX_PAYLOAD_BYTES = 1000;

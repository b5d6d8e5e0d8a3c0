import type { UpdatePreview } from '@/lib/pipeline/preview/report';
import type { WhatIfReport } from '@/lib/pipeline/what-if/report';

export interface Preview extends UpdatePreview {
  /** The deployment that it is compared with. Null when nothing runs on that target. */
  deploymentId: string | null;
  /** The compilation's links that are down, which Deploy would plan around, as this preview has. */
  downLinks: number[];
  /** The lab or the simulator would be built anew for another topology, so `devices` start empty. */
  rebuilds: boolean;
}

export interface PreviewAnswer extends Preview {
  /** What is live, on any target. A deploy that names it replaces nothing else. */
  baseDeploymentId: string | null;
}

/**
 * The answer to `POST` and `GET networks/:id/compilations/:cid/what-if`. Until it is asked for, `GET`
 * answers 204. Each change of state is a `changed` event.
 */
export interface WhatIf {
  state: 'queued' | 'running' | 'done' | 'failed';
  timeLimitSeconds: number;
  report: WhatIfReport | null;
  error: string | null;
}

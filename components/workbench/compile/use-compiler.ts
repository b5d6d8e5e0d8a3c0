import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Compilation, Network } from '@/lib/api/types';
import type { Objective } from '@/lib/compiler/options';
import type { CompileReport } from '@/lib/pipeline/report';
import { useMayChangeNetworks } from '@/components/account/caller';
import { api, type CompileRequest } from '@/components/client/api';
import { networkKey, useAction } from '@/components/client/queries';
import type { DraftState } from '../editor/text-draft';

export type Planned = Compilation & { report: CompileReport };

export function hasPlan(compilation: Compilation | null | undefined): compilation is Planned {
  const status = compilation?.report?.status;
  return status === 'optimal' || status === 'feasible';
}

export interface Compiler {
  objective: Objective;
  /** The newest compilation, if it is of the text in the editor. */
  current?: Compilation;
  /** The newest plan for this topology, which stays on show while the text is broken. */
  plan?: Planned;
  busy: boolean;
  error: Error | null;
  compile(objective: Objective): void;
  /** Compiles with no regard for the deployed paths. */
  reoptimize(): void;
  /** Absent when there is nothing to cancel. */
  cancel?: () => void;
}

export function useCompiler(
  network: Network,
  draft: DraftState,
  drawing: DraftState,
  firstObjective: Objective,
): Compiler {
  const mayChange = useMayChangeNetworks();
  const { id, compilation, topology } = network;
  const start = useAction(networkKey(id), (request: CompileRequest) => api.compile(id, request));
  const cancel = useAction(networkKey(id), (job: string) => api.cancel(id, job));
  const [lastPlan, setLastPlan] = useState<Planned>();
  if (hasPlan(compilation) && compilation !== lastPlan) setLastPlan(compilation);

  const objective = start.isPending
    ? start.variables.objective
    : (compilation?.objective ?? firstObjective);
  const running = compilation?.state === 'queued' || compilation?.state === 'running';
  const isDrawingOnItsWay =
    drawing.status === 'saving' || drawing.base.revision > topology.revision;
  const isSaved = draft.status === 'saved' && !isDrawingOnItsWay;
  const isCompiled =
    compilation?.policyRevision === draft.base.revision &&
    compilation.topologyRevision === topology.revision;
  const isQueuedUnseen = (draft.queued ?? 0) > (compilation?.policyRevision ?? 0);

  // Whoever saved a revision compiles it, and does so unasked only once, so a failure does not loop.
  const isOurs = ({ theirs, base }: DraftState): boolean => theirs !== base.revision;
  const isRedrawn = compilation?.topologyRevision !== topology.revision && isOurs(drawing);
  const isEdited = isOurs(draft) && draft.queued !== draft.base.revision;
  const isDue = mayChange && isSaved && !isCompiled && (isEdited || isRedrawn);
  const wanted = isDue ? `${topology.revision} ${draft.base.revision}` : undefined;
  const asked = useRef<string>(undefined);
  const compileUnasked = useEffectEvent(() => start.mutate({ objective }));
  useEffect(() => {
    if (wanted === undefined || wanted === asked.current) return;
    asked.current = wanted;
    compileUnasked();
  }, [wanted]);

  return {
    objective,
    current: isSaved && isCompiled ? compilation : undefined,
    plan: lastPlan?.topologyRevision === topology.revision ? lastPlan : undefined,
    busy: running || start.isPending || isQueuedUnseen,
    error: start.error ?? (running ? cancel.error : null),
    compile: (chosen) => start.mutate({ objective: chosen }),
    reoptimize: () => start.mutate({ objective, reoptimize: true }),
    cancel: running ? () => cancel.mutate(compilation.id) : undefined,
  };
}

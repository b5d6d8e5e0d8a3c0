import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import type { Acceptance, DelegationView } from '@/lib/api/delegations';
import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { useCaller } from '@/components/account/caller';
import { delegationApi } from '@/components/client/delegation-api';
import { diagnosticsOf } from '@/components/client/request';
import { storage } from '@/components/ui/storage';
import { bySeverity } from '@/components/workbench/editor/use-problems';
import { useCheck } from '@/components/workbench/editor/use-check';
import { RefinementDraft, type RefinementState } from './refinement-draft';
import { delegationKey } from './use-delegation';

export interface Refinement extends RefinementState {
  draft: RefinementDraft;
  /** Of the text in the editor. `refused` is the server's word, and `invalid` the browser's. */
  verdict: 'verifying' | 'valid' | 'invalid' | 'refused';
  /** While it is being verified, those of the text a moment ago. */
  diagnostics: Diagnostic[];
  /** Takes a text, or null to go back to the projection. */
  submit: UseMutationResult<Acceptance, Error, string | null>;
}

/** The tenant's text, verified against `projection` as they type, and the way to submit it. */
export function useRefinement(view: DelegationView, projection: string): Refinement {
  const { id, topology, refinement } = view;
  const { revision } = refinement;
  const accepted = refinement.text ?? projection;
  const key = `merlin.refinement.${useCaller()?.id}.${id}`;
  const [draft] = useState(() => new RefinementDraft(storage, key, { revision, text: accepted }));
  const state = useSyncExternalStore(draft.subscribe, draft.snapshot);
  useEffect(() => draft.observe({ revision, text: accepted }), [draft, revision, accepted]);

  const client = useQueryClient();
  const submit = useMutation({
    mutationFn: (text: string | null) => delegationApi.refine(id, { text, baseRevision: revision }),
    onSuccess: (acceptance, text) =>
      text === null ? draft.discard() : draft.submitted(acceptance.revision),
    onSettled: () => client.invalidateQueries({ queryKey: delegationKey(id) }),
  });

  const checked = useCheck(state.text, topology, projection);
  const refusal = submit.variables === state.text ? submit.error : null;
  const diagnostics = useMemo(() => {
    const theirs = diagnosticsOf(refusal);
    return (theirs.length > 0 ? theirs : (checked?.diagnostics ?? [])).toSorted(bySeverity);
  }, [refusal, checked]);

  function verdict(): Refinement['verdict'] {
    if (diagnosticsOf(refusal).length > 0) return 'refused';
    if (checked?.text !== state.text || checked.parent !== projection) return 'verifying';
    return hasErrors(diagnostics) ? 'invalid' : 'valid';
  }
  return { ...state, draft, verdict: verdict(), diagnostics, submit };
}

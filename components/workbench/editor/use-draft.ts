import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Network } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { PolicyDraft, type DraftState, type KeptDraft } from './policy-draft';

function openDraft({ id, policy }: Network): PolicyDraft {
  const key = `merlin.draft.${id}`;
  const kept = JSON.parse(sessionStorage.getItem(key) ?? 'null') as KeptDraft | null;
  const draft = new PolicyDraft(
    {
      save: (text, baseRevision) => api.savePolicy(id, text, baseRevision),
      newest: async () => (await api.network(id)).policy,
    },
    policy,
    kept ?? undefined,
  );
  draft.subscribe(() => {
    const { text, base, status } = draft.snapshot();
    sessionStorage.removeItem(key);
    if (status === 'saved') return;
    try {
      sessionStorage.setItem(key, JSON.stringify({ text, base } satisfies KeptDraft));
    } catch {
      // Too large to keep. The browser still asks before the page is left.
    }
  });
  return draft;
}

export function useDraft(network: Network): [PolicyDraft, DraftState] {
  const [draft] = useState(() => openDraft(network));
  const state = useSyncExternalStore(draft.subscribe, draft.snapshot);

  useEffect(() => draft.observe(network.policy), [draft, network.policy]);
  useEffect(() => {
    const askFirst = (event: Event): void => {
      if (draft.snapshot().status !== 'saved') event.preventDefault();
    };
    addEventListener('beforeunload', askFirst);
    void draft.save();
    return () => {
      removeEventListener('beforeunload', askFirst);
      void draft.save();
    };
  }, [draft]);
  return [draft, state];
}

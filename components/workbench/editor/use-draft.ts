import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Network } from '@/lib/api/types';
import { policyApi } from '@/components/client/policy-api';
import {
  TextDraft,
  type DraftServer,
  type DraftState,
  type KeptDraft,
  type Revision,
} from './text-draft';

function openDraft(key: string, server: DraftServer, saved: Revision): TextDraft {
  const kept = JSON.parse(sessionStorage.getItem(key) ?? 'null') as KeptDraft | null;
  const draft = new TextDraft(server, saved, kept ?? undefined);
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

/** A draft that follows what is `saved`. While it is not, it is kept under `key` across a reload. */
export function useKeptDraft(key: string, server: DraftServer, saved: Revision): TextDraft {
  const [draft] = useState(() => openDraft(key, server, saved));

  useEffect(() => draft.observe(saved), [draft, saved]);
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
  return draft;
}

export function useDraft({ id, policy }: Network): [TextDraft, DraftState] {
  const server: DraftServer = {
    save: (text, baseRevision) => policyApi.saveAndCompile(id, text, baseRevision),
    newest: () => policyApi.read(id),
  };
  const draft = useKeptDraft(`merlin.draft.${id}`, server, policy);
  return [draft, useSyncExternalStore(draft.subscribe, draft.snapshot)];
}

import { useMemo, useState, useSyncExternalStore } from 'react';
import type { Network } from '@/lib/api/types';
import type { Drawing } from '@/lib/topology/edit/drawing';
import { api } from '@/components/client/api';
import type { DraftServer, Revision } from '../editor/text-draft';
import { useKeptDraft } from '../editor/use-draft';
import { DrawingSession, type DrawingState } from './drawing-session';

function asText({ revision, topology }: Network['topology']): Revision {
  return { revision, text: JSON.stringify(topology) };
}

function serverOf(id: string): DraftServer {
  return {
    async save(text, baseRevision) {
      const drawing: Drawing = JSON.parse(text);
      const { problemsOf } = await import('@/lib/topology/edit/problems');
      const error = problemsOf(drawing).find(({ severity }) => severity === 'error');
      if (error) throw new Error(error.message);
      return api.saveTopology(id, drawing, baseRevision);
    },
    newest: async () => asText((await api.network(id)).topology),
  };
}

/** It belongs to the workbench, so that saving and undo go on across a change of view. */
export function useDrawing({ id, topology }: Network): [DrawingSession, DrawingState] {
  const saved = useMemo(() => asText(topology), [topology]);
  const draft = useKeptDraft(`merlin.drawing.${id}`, serverOf(id), saved);
  const [session] = useState(() => new DrawingSession(draft));
  return [session, useSyncExternalStore(session.subscribe, session.snapshot)];
}

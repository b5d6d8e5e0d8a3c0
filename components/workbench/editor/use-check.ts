import { useEffect, useRef, useState } from 'react';
import type { Topology } from '@/lib/topology/model';
import type { Checked, CheckRequest } from './check.worker';

const PAUSE_MS = 200;

/** Checks the text, or verifies it against `parent`, off the page's thread. The answer names both. */
export function useCheck(text: string, topology: Topology, parent?: string): Checked | undefined {
  const [checked, setChecked] = useState<Checked>();
  const worker = useRef<Worker>(undefined);

  useEffect(() => {
    const started = new Worker(new URL('./check.worker.ts', import.meta.url));
    started.onmessage = ({ data }: MessageEvent<Checked>) => setChecked(data);
    started.postMessage({ topology } satisfies CheckRequest);
    worker.current = started;
    return () => started.terminate();
  }, [topology]);

  useEffect(() => {
    const timer = setTimeout(
      () => worker.current?.postMessage({ text, parent } satisfies CheckRequest),
      PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [text, topology, parent]);
  return checked;
}

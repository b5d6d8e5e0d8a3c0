import { useEffect, useRef, useState } from 'react';
import type { Topology } from '@/lib/topology/model';
import type { Checked, CheckRequest } from './check.worker';

const PAUSE_MS = 200;

/** Checks the text off the page's thread. The answer names the text that it is about. */
export function useCheck(text: string, topology: Topology): Checked | undefined {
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
      () => worker.current?.postMessage({ text } satisfies CheckRequest),
      PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [text, topology]);
  return checked;
}

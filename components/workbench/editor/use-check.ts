import { useEffect, useRef, useState } from 'react';
import type { Topology } from '@/lib/topology/model';
import type { Checked, CheckRequest, Question } from './check.worker';

/** Asks one question at a time. Of those that come meanwhile, only the last is asked. */
class Checker {
  private readonly worker = new Worker(new URL('./check.worker.ts', import.meta.url));
  private isBusy = false;
  private waiting?: Question;

  constructor(topology: Topology, onAnswer: (checked: Checked) => void) {
    this.worker.postMessage({ topology } satisfies CheckRequest);
    this.worker.onmessage = ({ data }: MessageEvent<Checked>) => {
      this.isBusy = false;
      if (this.waiting) this.ask(this.waiting);
      onAnswer(data);
    };
  }

  ask(question: Question): void {
    this.waiting = this.isBusy ? question : undefined;
    if (!this.isBusy) this.worker.postMessage(question);
    this.isBusy = true;
  }

  stop(): void {
    this.worker.terminate();
  }
}

/** Checks the text, or verifies it against `parent`, off the page's thread. The answer names both. */
export function useCheck(text: string, topology: Topology, parent?: string): Checked | undefined {
  const [checked, setChecked] = useState<Checked>();
  const checker = useRef<Checker>(undefined);

  useEffect(() => {
    const started = (checker.current = new Checker(topology, setChecked));
    return () => started.stop();
  }, [topology]);
  useEffect(() => checker.current?.ask({ text, parent }), [text, topology, parent]);
  return checked;
}

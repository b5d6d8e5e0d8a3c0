import type { Topology } from '@/lib/topology/model';
import { CompilerMemory } from './memory';

/** When a memory is dropped. */
interface Lifetime {
  /** Decision diagrams are never freed, so it goes once they reach this share of their limits. */
  wear: number;
  /** A name cut from a text can keep all of that text alive, so it goes after this many characters. */
  read: number;
}

interface Loan {
  memory: CompilerMemory;
  /** False if the run must be done again: what earlier texts left must not count against this one. */
  giveBack(): boolean;
}

/** Hands one memory from run to run. No two use it at once, and none after one has thrown. */
export class MemoryKeeper {
  private kept?: { memory: CompilerMemory; read: number };

  constructor(
    private readonly topology: Topology,
    private readonly most: Lifetime,
  ) {}

  lendFor(text: string): Loan {
    const { memory, read } = this.kept ?? { memory: new CompilerMemory(this.topology), read: 0 };
    this.kept = undefined;
    const giveBack = (): boolean => {
      if (memory.wear < this.most.wear && read < this.most.read)
        this.kept = { memory, read: read + text.length };
      return memory.wear < 1 || read === 0;
    };
    return { memory, giveBack };
  }
}

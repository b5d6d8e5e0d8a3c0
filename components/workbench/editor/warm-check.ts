import type { Diagnostic } from '@/lib/common/diagnostic';
import { analyze } from '@/lib/compiler/analyze';
import { CompilerMemory } from '@/lib/compiler/memory';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';

/** Decision diagrams are never freed, and a name keeps its text alive, so the memory goes at either. */
const MOST_WEAR = 0.1;
const MOST_READ = 20_000_000;

/** Gives what `checkPolicy` gives, and sooner when the text is much like the last. */
export class WarmCheck {
  private last?: { memory: CompilerMemory; read: number };

  constructor(readonly topology: Topology) {}

  check(text: string): Diagnostic[] {
    const { memory, read } = this.last ?? { memory: new CompilerMemory(this.topology), read: 0 };
    this.last = undefined;
    const reporter = new Reporter(text);
    analyze(reporter, this.topology, undefined, memory);
    // What earlier texts left in the diagrams must not count against this one.
    if (memory.wear >= 1 && read > 0) return this.check(text);
    if (memory.wear < MOST_WEAR && read < MOST_READ)
      this.last = { memory, read: read + text.length };
    return reporter.diagnostics;
  }
}

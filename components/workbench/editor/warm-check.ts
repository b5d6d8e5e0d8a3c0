import type { Diagnostic } from '@/lib/common/diagnostic';
import { analyze } from '@/lib/compiler/analyze';
import { MemoryKeeper } from '@/lib/compiler/memory-keeper';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';

const LIFETIME = { wear: 0.1, read: 20_000_000 };

/** Gives what `checkPolicy` gives, and sooner when the text is much like the last. */
export class WarmCheck {
  private readonly keeper: MemoryKeeper;

  constructor(readonly topology: Topology) {
    this.keeper = new MemoryKeeper(topology, LIFETIME);
  }

  check(text: string): Diagnostic[] {
    const { memory, giveBack } = this.keeper.lendFor(text);
    const reporter = new Reporter(text);
    analyze(reporter, this.topology, undefined, memory);
    return giveBack() ? reporter.diagnostics : this.check(text);
  }
}

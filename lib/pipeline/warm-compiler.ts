import { MemoryKeeper } from '@/lib/compiler/memory-keeper';
import type { CompileOptions } from '@/lib/compiler/options';
import type { Topology } from '@/lib/topology/model';
import { compilePolicy, type Compilation } from './compile-policy';

const LIFETIME = { wear: 0.25, read: 100_000_000 };

/**
 * Gives what `compilePolicy` gives, and sooner when the policy is much like the last one and the
 * topology is the same. Results share parts with one another, so nothing may change them.
 */
export class WarmCompiler {
  private last?: { keeper: MemoryKeeper; topologyJson: string };

  async compile(text: string, topology: Topology, options: CompileOptions): Promise<Compilation> {
    const topologyJson = JSON.stringify(topology);
    if (this.last?.topologyJson !== topologyJson)
      this.last = { keeper: new MemoryKeeper(topology, LIFETIME), topologyJson };
    const { memory, giveBack } = this.last.keeper.lendFor(text);
    // Kept paths need no translating when their topology is the very same object.
    const keep =
      options.keep && JSON.stringify(options.keep.topology) === topologyJson
        ? { ...options.keep, topology: memory.topology }
        : options.keep;
    const compilation = await compilePolicy(text, memory.topology, { ...options, keep }, memory);
    return giveBack() ? compilation : this.compile(text, topology, options);
  }
}

import { CompilerMemory } from '@/lib/compiler/memory';
import type { CompileOptions } from '@/lib/compiler/options';
import type { Topology } from '@/lib/topology/model';
import { compilePolicy, type Compilation } from './compile-policy';

/** Decision diagrams are never freed, so the memory goes once they reach this share of their limits. */
const MOST_WEAR = 0.25;
/** A name cut from a text can keep all of that text alive, so it also goes after this many characters. */
const MOST_READ = 100_000_000;

/**
 * Gives what `compilePolicy` gives, and sooner when the policy is much like the last one and the
 * topology is the same. Results share parts with one another, so nothing may change them.
 */
export class WarmCompiler {
  private last?: { memory: CompilerMemory; topologyJson: string; read: number };

  async compile(text: string, topology: Topology, options: CompileOptions): Promise<Compilation> {
    const topologyJson = JSON.stringify(topology);
    const { memory, read } =
      this.last?.topologyJson === topologyJson
        ? this.last
        : { memory: new CompilerMemory(topology), read: 0 };
    // No other run may use the memory meanwhile, nor after this one has thrown.
    this.last = undefined;
    // Kept paths need no translating when their topology is the very same object.
    const keep =
      options.keep && JSON.stringify(options.keep.topology) === topologyJson
        ? { ...options.keep, topology: memory.topology }
        : options.keep;
    const compilation = await compilePolicy(text, memory.topology, { ...options, keep }, memory);
    // What earlier policies left in the diagrams must not count against this one.
    if (memory.wear >= 1 && read > 0) return this.compile(text, topology, options);
    if (memory.wear < MOST_WEAR && read < MOST_READ)
      this.last = { memory, topologyJson, read: read + text.length };
    return compilation;
  }
}

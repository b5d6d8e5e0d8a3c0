import {
  classesByLocation,
  DEAD,
  ENTER,
  slotOfFunction,
  step,
  type Automaton,
} from '@/lib/automata/automaton';
import type { PathConstraint } from '@/lib/compiler/plan';
import { hopsOf, type Hop, type Journey } from '../network/journey';

/** Judges journeys by one path expression. */
export class PathJudge {
  private readonly automaton: Automaton;
  private readonly classes: Map<number, number>;
  private readonly carriers: Set<number>;

  constructor({ automaton, carriers }: PathConstraint) {
    this.automaton = automaton;
    this.classes = classesByLocation(automaton);
    this.carriers = new Set(carriers);
  }

  /** Why the path is not allowed. One that a function cut short need only have begun well. */
  fault(journey: Journey): string | undefined {
    const { chains, ending } = journey;
    let state = this.move(0, chains[0].device.index, ENTER);
    for (const chain of chains) state = this.read(chain, state);
    if (state !== DEAD && (ending.kind === 'filtered' || this.automaton.accepting[state]))
      return undefined;
    const hops = [...hopsOf(journey)];
    const applied = hops.flatMap(({ applies }) => (applies ? [applies.name] : []));
    const functions = applied.length > 0 ? applied.join(', then ') : 'no function';
    return (
      hops.map((hop) => this.trespass(hop)).find(Boolean) ??
      `a packet takes a path that the expression does not allow, with ${functions} applied`
    );
  }

  private trespass({ device, isOrigin, out, applies }: Hop): string | undefined {
    const { name, kind } = device.node;
    if (applies && !this.automaton.functions.includes(applies.name))
      return `${name} applies ${applies.name}, which the expression does not name`;
    const serves = applies !== undefined || (out !== undefined && !isOrigin);
    return serves && kind === 'host' && !this.carriers.has(device.index)
      ? `the host ${name} carries a packet, though the expression does not name it`
      : undefined;
  }

  private move(state: number, node: number, slot: number): number {
    return step(this.automaton, state, this.classes.get(node) ?? 0, slot);
  }

  /** The state after a chain. Its hops remember it, as many journeys end in the same ones. */
  private read(first: Hop, state: number): number {
    const unread: Required<Hop>['read'][] = [];
    for (let hop: Hop | undefined = first; hop; hop = hop.next) {
      if (hop.read?.by === this && hop.read.from === state) {
        state = hop.read.to;
        break;
      }
      unread.push((hop.read = { by: this, from: state, to: DEAD }));
      const { device, out, applies } = hop;
      if (this.trespass(hop)) state = DEAD;
      else if (out) state = this.move(state, out.peer.device.index, ENTER);
      else if (applies)
        state = this.move(state, device.index, slotOfFunction(this.automaton, applies.name));
    }
    for (const read of unread) read!.to = state;
    return state;
  }
}

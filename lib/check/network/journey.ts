import type { FunctionConfig, Meter, RuleCounter } from '@/lib/devices/config';
import type { FrameSet } from '../symbolic/frame-sets';
import type { Frame, Headers } from '../symbolic/frames';
import type { Device, Port } from './wiring';

/** One pass through a node. Hops form chains, whose ends the journeys to one host share. */
export interface Hop {
  device: Device;
  /** The frames come from the node's own stack. */
  isOrigin: boolean;
  /** The link that they leave by, or else the function that they go to, if either. */
  out: Port | undefined;
  applies: FunctionConfig | undefined;
  queue: number;
  next: Hop | undefined;
  /** Of this hop and the rest of its chain. */
  meters: readonly Meter[];
  counts: readonly RuleCounter[];
  namesQueue: boolean;
  /** What an automaton last made of the chain from here. */
  read: { by: object; from: number; to: number } | undefined;
}

export type Ending =
  /** Handed to the stack of a host, whoever the frames were for. */
  | { kind: 'delivered' }
  /** Dropped by a function, which is its job. */
  | { kind: 'filtered' }
  | { kind: 'dropped'; table: number; byRule: boolean }
  /** Wrong for any frame, whatever the policy. */
  | { kind: 'loop' | 'duplicate' | 'ambiguous' | 'changed'; cause: string };

/** The whole way of some frames, which all fare alike. */
export interface Journey {
  set: FrameSet;
  chains: readonly Hop[];
  at: Device;
  frame: Frame;
  /** The headers as they were sent, but for what functions wrote. */
  meant: Headers;
  ending: Ending;
}

export function* hopsOf({ chains }: Pick<Journey, 'chains'>): Generator<Hop> {
  for (const first of chains) for (let hop: Hop | undefined = first; hop; hop = hop.next) yield hop;
}

export function joined<T>(a: readonly T[], b: readonly T[]): readonly T[] {
  return a.length === 0 ? b : b.length === 0 ? a : [...a, ...b];
}

export function countsOf({ chains }: Journey): readonly RuleCounter[] {
  return chains.reduce<readonly RuleCounter[]>((all, hop) => joined(all, hop.counts), []);
}

export function metersOf({ chains }: Journey): readonly Meter[] {
  return chains.reduce<readonly Meter[]>((all, hop) => joined(all, hop.meters), []);
}

/** Whether the first bridge sent the frames on, to a function or to anything but their sender. */
export function gotPastFirstBridge(sender: Device, { chains, at }: Journey): boolean {
  const first = chains[sender.bridge ? 0 : 1];
  if (!first) return at !== sender;
  if (first.applies || chains.at(-1) !== first || first.next) return true;
  return first.out !== undefined && first.out.peer.device !== sender;
}

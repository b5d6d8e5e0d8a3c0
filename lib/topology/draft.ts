import type { Position } from '@/lib/common/diagnostic';
import type { Findings } from './findings';
import type { Link, TopologyNode } from './model';

/** Where in its file something was written. */
export interface Located {
  at?: Position;
}

export interface DraftNode extends Omit<TopologyNode, 'parameters' | 'limits'>, Located {
  parameters?: unknown;
  /** The parameters as JSON, from a format whose attributes are all text. */
  parametersText?: string;
  limits?: unknown;
}

export type DraftLink = Pick<Link, 'a' | 'b'> & Partial<Link> & Located;

/** What a file says, unchecked, with gaps where it gives no port, address or capacity. */
export interface Draft {
  nodes: DraftNode[];
  links: DraftLink[];
  /** Leaving out ports and addresses is the normal way to write this format, and gets no notice. */
  expectsNumbering?: boolean;
}

/** An entry of a traffic matrix. An end is a node's name, or its number among the switches. */
export interface Demand {
  src: string | number;
  dst: string | number;
  bps: number;
  at: Position;
}

export interface Format {
  name: string;
  /** Whether the text means to be in this format. It may still be malformed. */
  recognizes(text: string): boolean;
  /** Reports faults to `findings`, and throws a Refusal when it cannot read on. */
  read(text: string, findings: Findings): Draft;
}

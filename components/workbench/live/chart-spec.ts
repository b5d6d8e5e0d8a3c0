import type { ReactNode } from 'react';
import type { Mark } from '@/lib/api/telemetry';
import type { Line, Threshold } from './plot';
import type { Reader } from './samples';

/** What a chart is of. It is all that a list of thousands needs until a page of it is drawn. */
export interface Subject {
  key: string;
  title: string;
}

export interface Series<S> {
  label: string;
  /** Its heading in a CSV file, where the label is this chart's alone. */
  column?: string;
  line: Line;
  read: Reader<S>;
}

export interface ChartSpec<S> extends Subject {
  note: string;
  /** The cells that tell its rows from the other charts' in a CSV file, by heading. */
  names: Record<string, string | number>;
  series: Series<S>[];
  thresholds: Threshold[];
  reachBps?: number;
  /** A word for what is wrong with it now. */
  fault?: string;
  action?: ReactNode;
  onSelect?: () => void;
}

/** What charts are drawn from. */
export interface ChartData<S> {
  /** Whose they are, for the name of a file. */
  source: string;
  /** Those of the window, which ends at the last. */
  samples: S[];
  /** The present figures, when they are known. */
  now?: S;
  simulated: boolean;
  windowSeconds: number;
  marks?: Mark[];
}

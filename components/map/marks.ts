export interface Picked {
  node?: string;
  link?: number;
}

/** One crossing of a link, which starts at the node `from`. */
export interface Hop {
  link: number;
  from: string;
}

/** What another pane points at on the map. */
export interface Spotlight {
  /** Ringed. */
  nodes?: string[];
  /** Drawn boldly with their direction, in place of the statement's paths. */
  hops?: Hop[];
  /** Marked as the place where a packet ends. */
  droppedAt?: string;
}

import type { Position } from '@/lib/common/diagnostic';
import type { Site } from '../sites';

interface Ends {
  source: string;
  target: string;
  at: Position;
}

export interface SndlibLink extends Ends {
  installed: number;
  /** The capacities that could be bought. */
  modules: number[];
}

export interface SndlibDemand extends Ends {
  /** The demand's value times its routing unit. */
  volume: number;
  hasHopLimit: boolean;
}

/** What both forms of an SNDlib network file say. Rates are in the file's unit. */
export interface SndlibNetwork {
  unit?: { text: string; at: Position };
  isGeographic?: boolean;
  sites: Site[];
  links: SndlibLink[];
  demands: SndlibDemand[];
  listsPaths: boolean;
}

import type { Account, Owner, Pool, Stance } from '../types';

/** One host's traffic under one capped statement. */
export interface Sender {
  src: string;
  /** Its part of the statement's cap, as the compiler splits that. */
  baseBps: number;
  guaranteeBps: number;
  /** What is installed. */
  capBps: number;
  /** Infinity if it wants all that it can get. Null if that is not known. */
  demandBps: number | null;
  isDeclared: boolean;
  /** It has a cap of 0, or one for each receiver, and keeps its base. */
  isPinned: boolean;
  /** A device that holds its cap cannot be set now. */
  isOutOfReach: boolean;
}

/** All that one step of a tree's negotiators goes by. */
export interface Agenda {
  pools: readonly Pool[];
  /** A node that is missing has the DEFAULT_STANCE. */
  stances: ReadonlyMap<Owner, Stance>;
  /** By statement. */
  senders: ReadonlyMap<string, readonly Sender[]>;
  /** As the last step left them. One that is missing has its share. */
  accounts: ReadonlyMap<Account, number>;
}

/** What every sender and account is given. */
export interface Step {
  caps: Map<Sender, number>;
  accounts: Map<Account, number>;
}

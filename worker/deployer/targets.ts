import { randomBytes } from 'node:crypto';
import { log } from '@/lib/api/log';
import { createSimulator } from '@/lib/deploy/simulator';
import type { Target, TargetKind } from '@/lib/deploy/target';
import { createLab, labNeeds, sweepLabs } from '@/lib/lab';
import type { Ownership } from '@/lib/store/ownership';
import type { Topology } from '@/lib/topology/model';
import type { Events } from '../events';
import { setting } from '../settings';
import { createLiveTarget } from './live';

export interface Targets {
  /** What this machine lacks for the lab. */
  labNeeds: string[];
  create(kind: TargetKind, topology: Topology, owner: Ownership): Promise<Target>;
}

/** Finds what this machine can run, and removes the labs of deployers that died. */
export async function prepareTargets(events: Events): Promise<Targets> {
  const off = setting('MERLIN_LAB') === 'off';
  const needs = off ? ['a server started without MERLIN_LAB=off'] : await labNeeds();
  if (needs.length === 0) {
    await sweepLabs().catch((err) => log.error({ err }, 'could not remove a dead lab'));
  }
  return {
    labNeeds: needs,
    async create(kind, topology, owner) {
      if (kind === 'live') return createLiveTarget(events, owner, topology);
      if (kind === 'simulator') return createSimulator(topology);
      if (needs.length > 0) throw new Error(`the lab needs: ${needs.join('; ')}`);
      // A new lab comes up beside the one that it replaces, so each has a name of its own.
      return createLab(`serve-${randomBytes(4).toString('hex')}`, topology);
    },
  };
}

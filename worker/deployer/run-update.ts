import { setTimeout as sleep } from 'node:timers/promises';
import type { DeviceProgress } from '@/lib/api/deployments';
import { log } from '@/lib/api/log';
import { messageOf } from '@/lib/common/message';
import { Turns } from '@/lib/common/turns';
import { listOf } from '@/lib/common/words';
import { drain } from '@/lib/deploy/drain';
import { without } from '@/lib/deploy/failures';
import { type NodeFault, rollOut, type RolloutStep, type RolloutWorld } from '@/lib/deploy/rollout';
import type { Stage, Update } from '@/lib/update/stages';
import type { NodeState } from '@/lib/update/version';
import { CONNECTION_LOST } from '../agent-relay';
import type { Context } from './context';
import { ASTRAY, LEFT_OUT } from './nodes-behind';
import type { Site } from './site';

/** An agent that dies in a call is asked again. The live target waits a few seconds for it to restart. */
const MOST_TRIES = 3;
const RETRY_MS = 200;
const PROGRESS_MS = 100;
const MOST_NAMED = 3;

/** Where a rollout stands in the database. */
export interface Recorded {
  id: string;
  step: RolloutStep;
  devices: DeviceProgress[];
  error: string | null;
}

export function progressAtStart({ nodes }: Update, down: Set<string>): DeviceProgress[] {
  return nodes.map(({ node, changes }) => {
    return { node, stage: 'old', changes, error: down.has(node) ? LEFT_OUT : null };
  });
}

/** A guarantee that only rises has nothing to prepare, and is spared a transaction. */
export function firstStepOf({ nodes }: Update): RolloutStep {
  return nodes.some(({ states }) => states.old !== states.prepared) ? 'preparing' : 'switching';
}

function isIdleFrom(step: RolloutStep, { nodes, needsDrain }: Update): boolean {
  if (needsDrain) return false;
  const switches = nodes.some(({ states }) => states.prepared !== states.switched);
  return step === 'cleaning' || (step === 'switching' && !switches);
}

function describe(faults: NodeFault[]): string {
  const named = faults.slice(0, MOST_NAMED).map(({ node, message }) => `${node}: ${message}`);
  return [`${listOf(faults.map(({ node }) => node))} failed`, ...named].join('\n');
}

/** The cause is recorded as the undoing starts. Only its end may say that it is done. */
export const undoneBy = (cause: string): string => `undone, because ${cause}`;

/** Runs one update on a site, and keeps the database in step with it. */
export class UpdateRun implements RolloutWorld {
  private readonly update: Update;
  private readonly progress: Map<string, DeviceProgress>;
  private readonly downAtStart: number[];
  private readonly writes = new Turns();
  private timer: NodeJS.Timeout | undefined;

  /** It changes `recorded` as it goes. */
  constructor(
    private readonly context: Context,
    private readonly site: Site,
    update: Update,
    private readonly recorded: Recorded,
  ) {
    this.progress = new Map(recorded.devices.map((device) => [device.node, device]));
    const nodes = update.nodes.filter(({ node }) => this.progress.get(node)!.error !== LEFT_OUT);
    this.update = { ...update, nodes };
    this.downAtStart = site.links.down;
  }

  /** Whether the new version is in force. If not, the old one is. */
  async run(): Promise<boolean> {
    const { site, update, recorded } = this;
    try {
      const { ended, behind } =
        update.nodes.length > 0
          ? await rollOut(update, this, recorded.step)
          : { ended: 'new', behind: [] };
      site.behind.add(behind);
      if (ended === 'old') return false;
      const leftOut = recorded.devices.filter(({ error }) => error === LEFT_OUT);
      site.behind.add(leftOut.map(({ node }) => ({ node, message: LEFT_OUT })));
      return true;
    } finally {
      clearTimeout(this.timer);
    }
  }

  async setNode(node: string, state: NodeState): Promise<void> {
    const { target, links } = this.site;
    for (let tries = 1; ; tries++) {
      try {
        return await target.setNode(node, state);
      } catch (error) {
        const mayReturn = messageOf(error) === CONNECTION_LOST && !links.downNodes.has(node);
        if (!mayReturn || tries === MOST_TRIES) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  async drain(to: 'old' | 'new'): Promise<void> {
    await drain(this.site.target, this.update, to);
  }

  async record(step: RolloutStep, faults: NodeFault[]): Promise<void> {
    // With nothing left to send, a crash may as well repeat the step before.
    if (isIdleFrom(step, this.update)) return;
    const { id, devices } = this.recorded;
    const error = faults.length > 0 ? describe(faults) : undefined;
    this.recorded.error ??= error ?? null;
    return this.writes.take(() => this.context.rollouts.saveStep(id, step, devices, error));
  }

  report(node: string, stage: Stage, message?: string): void {
    const device = this.progress.get(node)!;
    if (message === undefined) device.stage = stage;
    else if (device.error === null) device.error = message;
    else return;
    this.timer ??= setTimeout(() => this.publish(), PROGRESS_MS);
  }

  /** It waits until there is something else to do. */
  async waitFor(nodes: string[]): Promise<boolean> {
    const { owner, signal } = this.context;
    const { links, behind, target } = this.site;
    await sleep(RETRY_MS, undefined, { signal });
    const { active } = await owner.read();
    const isWanted = active.every(({ state }) => state === 'live' || state === 'applying');
    const isQuiet = without(await links.read(), this.downAtStart).length === 0;
    if (target.kind === 'live' && isWanted && isQuiet) return true;
    // The steps that follow may have nothing to send them, so a crash would forget them.
    behind.add(nodes.map((node) => ({ node, message: ASTRAY })));
    await owner.saveBehind(() => behind.list());
    return false;
  }

  private publish(): void {
    const { owner, rollouts, events } = this.context;
    const { networkId } = owner;
    const { id, devices } = this.recorded;
    this.timer = undefined;
    this.writes
      .take(() => rollouts.saveProgress(id, devices))
      .then(() => events.to(networkId).emit('rollout', { networkId, deploymentId: id, devices }))
      .catch((err) => log.warn({ err, networkId }, 'could not save progress'));
  }
}

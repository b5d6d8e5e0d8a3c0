import { afterAll, beforeAll, expect } from 'vitest';
import { topologyOf } from '@/lib/lab/testing/harness';
import { getCompilation, requestCompilation } from '@/lib/store/compilations';
import { database } from '@/lib/store/database';
import { createDelegation } from '@/lib/store/delegation-requests';
import { declareDemands, editStance } from '@/lib/store/delegation-stances';
import { findTreeState } from '@/lib/store/delegation-trees';
import { createNetwork } from '@/lib/store/networks';
import { Ownership } from '@/lib/store/ownership';
import { Rollouts } from '@/lib/store/rollouts';
import { eventually, merlin } from '../../testing/processes';
import { NetworkDriver } from '../network-driver';
import { shareServices } from './in-process';

export const M = 1e6;
export const SENDERS = ['h1', 'h2', 'h3'];
/** The link from s1 to s2 has a way round, by s3. */
export const TOPOLOGY = topologyOf('h1 s1, h2 s1, h3 s2, s2 h4, s1 s2, s1 s3, s3 s2');
export const ipOf = (name) => TOPOLOGY.nodes.find((node) => node.name === name).ip;
export const UP = `ip.dst = ${ipOf('h4')} and tcp.dst = 443`;
export const CAPPED = `[ up : ${UP} -> .* ; rest : true -> .* ], max(up, 60Mbps)`;
const OWNER = 'tenant@example.org';

export const upload = (src, mbps) => {
  return { id: src, src, dst: 'h4', protocol: 'tcp', port: 443, rateBps: mbps * M };
};

/** A database and a real compile worker for the file's tests. The deployer is theirs to step. */
export function useBackEnd() {
  const services = shareServices();
  let worker;
  beforeAll(async () => {
    worker = merlin(['worker'], { DATABASE_URL: process.env.DATABASE_URL });
    await database().user.create({ data: { name: 'tenant', email: OWNER, role: 'tenant' } });
  });
  afterAll(() => worker?.stop());
  return services;
}

/** By id. */
const capsIn = ({ host, bridge }) => ({
  shapers: new Map(host?.shapers.flatMap(({ id, maxBps }) => (maxBps ? [[id, maxBps]] : []))),
  meters: new Map(bridge?.meters.map(({ id, rateBps }) => [id, rateBps])),
});

/**
 * Follows the caps that devices hold, through every change of a node. While a call is on its way, the
 * node counts with the higher of what it held and what it is sent.
 */
export class CapWatch {
  changes = 0;
  /** The highest sums so far. */
  readonly peak = { shapers: 0, meters: 0 };
  private readonly held = new Map();

  constructor(private readonly readBack = async (node, state) => capsIn(state)) {}

  /** In Mbit/s. */
  shaperOf(node) {
    return [...this.held.get(node).shapers.values()].reduce((all, bps) => all + bps, 0) / M;
  }

  async during(node, state, set) {
    const [before, sent] = [this.held.get(node), capsIn(state)];
    for (const part of ['shapers', 'meters']) {
      for (const [id, bps] of before?.[part] ?? []) {
        sent[part].set(id, Math.max(bps, sent[part].get(id) ?? 0));
      }
    }
    this.note(node, sent);
    await set();
    this.note(node, await this.readBack(node, state));
    this.changes++;
  }

  private note(node, caps) {
    this.held.set(node, caps);
    for (const part of ['shapers', 'meters']) {
      const all = [...this.held.values()].flatMap((one) => [...one[part].values()]);
      const sum = all.reduce((total, bps) => total + bps, 0);
      this.peak[part] = Math.max(this.peak[part], sum);
    }
  }
}

/**
 * A network on `devices`, which outlast their deployers as live ones do. `waitASecond` comes before
 * each sample. Set `intercept` to stand between a deployer and the devices.
 */
export async function negotiatingNetwork(services, devices, options) {
  const { policy = CAPPED, kind = devices.kind, watch = new CapWatch(), waitASecond } = options;
  const { id } = await createNetwork({ name: 'test', topology: TOPOLOGY, policy });
  const drivers = [];
  const target = new Proxy(devices, {
    get(_, name) {
      if (name === 'kind') return kind;
      if (name === 'close') return async () => {};
      if (name !== 'setNode') return devices[name]?.bind(devices);
      return (node, state) =>
        network.intercept(node, () =>
          watch.during(node, state, () => devices.setNode(node, state)),
        );
    },
  });
  const reconcile = () => drivers.at(-1).reconcile();
  /** Waits for the compile worker to catch up with the tree, and the deployer with that. */
  const settle = async () => {
    await eventually(async () => {
      await reconcile();
      expect(await findTreeState(id)).toMatchObject({ isComposed: true, isSettled: true });
    });
    await reconcile();
  };

  const network = {
    id,
    watch,
    reconcile,
    settle,
    intercept: (node, set) => set(),
    /** As [room, name, event]. */
    events: [],
    last: (name, room = id) =>
      network.events.findLast((one) => one[0] === room && one[1] === name)?.[2].sample,
    caps: () => SENDERS.map((node) => watch.shaperOf(node)),

    /** A new owner, as after a crash. */
    async takeOver() {
      const owner = await Ownership.claim(id);
      const events = { to: (room) => ({ emit: (...all) => network.events.push([room, ...all]) }) };
      const targets = { create: async () => target };
      const { signal } = new AbortController();
      const own = { events, targets, signal, owner, rollouts: new Rollouts(owner), wake() {} };
      drivers.push(new NetworkDriver({ ...services, ...own }));
    },

    async deploy() {
      const settings = { objective: 'shortest', timeLimitSeconds: 10, gap: 0.01 };
      const { id: compilationId } = await requestCompilation(id, settings);
      await eventually(async () => {
        expect((await getCompilation(id, compilationId)).state).toBe('done');
      });
      const data = { networkId: id, compilationId, target: kind, reason: 'deploy', actor: 'test' };
      await database().deployment.create({ data });
      await reconcile();
    },

    /** One sample, and the step that follows it. Gives the caps. */
    async tick() {
      await waitASecond();
      drivers.at(-1).notify();
      await drivers.at(-1).sample();
      await reconcile();
      return network.caps();
    },

    /** Ticks until `check` passes, and fails if that takes more than five steps. */
    async within5Steps(check) {
      for (let step = 1; ; step++) {
        const caps = await network.tick();
        try {
          return check(caps);
        } catch (error) {
          if (step === 5) throw error;
        }
      }
    },

    async setStance(edit, delegationId = null) {
      await editStance({ networkId: id, id: delegationId }, edit, true);
      await settle();
    },

    /** In Mbit/s, for each sender in turn. No step follows until the deployer is stepped. */
    declare(...mbps) {
      const demands = mbps.map((one, at) => ({ statement: 'up', src: SENDERS[at], bps: one * M }));
      return declareDemands({ networkId: id, id: null }, demands);
    },

    async delegate(name, predicate, share, parentId = null) {
      const grant = { name, ownerEmail: OWNER, predicate, locations: [], share };
      return (await createDelegation({ networkId: id, id: parentId }, grant)).id;
    },

    close: () => Promise.all(drivers.map((driver) => driver.close())),
  };
  await network.takeOver();
  return network;
}

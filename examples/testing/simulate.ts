import { expect } from 'vitest';
import { checkConfigs } from '@/lib/check';
import { compose } from '@/lib/delegation/compose';
import { negotiate } from '@/lib/delegation/negotiate';
import { DEFAULT_STANCE } from '@/lib/delegation/types';
import { linksBetween } from '@/lib/deploy/links';
import { createSimulator } from '@/lib/deploy/simulator';
import { guaranteesOf } from '@/lib/deploy/telemetry/class-places';
import { functionTotals } from '@/lib/deploy/telemetry/counters';
import { Layout } from '@/lib/deploy/telemetry/layout';
import { measureBetween } from '@/lib/deploy/telemetry/rates';
import { setEveryNode } from '@/lib/deploy/testing/set-every-node';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { pack } from '@/lib/store/documents';
import { Books } from '@/worker/deployer/negotiation/books';
import { Readings } from '@/worker/deployer/negotiation/readings';
import { Terms } from '@/worker/deployer/negotiation/terms';

async function compile(text, topology, options) {
  const compiled = await compilePolicy(text, topology, { timeLimitSeconds: 30, ...options });
  expect(compiled.report).toMatchObject({ status: 'optimal', unenforced: [], diagnostics: [] });
  return compiled;
}

/** The deployer's negotiators, with no database. Each call is one step, and gives the version after it. */
async function negotiatorsOf({ scheme, tenants }, composition, plan, version) {
  let ledger;
  checkConfigs(version.topology, plan, version.configs, (proved) => (ledger = proved));
  const packed = { topology: version.topology, plan: pack(plan), ledger: pack(ledger) };
  const books = await Books.open({ deployment: {}, version: packed });
  const [terms, readings] = [new Terms(books, composition, []), new Readings()];
  const stances = new Map([
    [null, { ...DEFAULT_STANCE, scheme }],
    ...tenants.map(({ name, demands }) => [name, { ...DEFAULT_STANCE, lends: true, demands }]),
  ]);
  const senders = () =>
    terms.sendersUnder(stances, (statement, src) => ({
      demandBps: readings.of(statement, src)?.demandBps ?? null,
      isOutOfReach: false,
    }));
  let accounts = new Map();
  return (observed, running) => {
    readings.take(observed, senders());
    const agenda = { pools: composition.pools, stances, accounts, senders: senders() };
    const step = negotiate(agenda);
    const changes = books.changesIn(terms.ratesAfter(agenda, step));
    const retuned = books.retune(running, changes);
    expect(retuned.faults).toEqual([]);
    books.enter(changes);
    accounts = step.accounts;
    return retuned.version;
  };
}

/** Runs an example with its tenants and its traffic, on a simulator whose clock only `second` moves. */
export async function simulate({ topology, policy, objective, traffic, sharing }) {
  const tenants = (sharing?.tenants ?? []).map((tenant) => {
    return { ...tenant, id: tenant.name, parentId: null, locations: [], refinement: null };
  });
  const composition = sharing && compose(policy, topology, tenants);
  const text = composition?.text ?? policy;
  const { report, plan, configs } = await compile(text, topology, { objective });
  let version = { topology, configs };
  const step = sharing && (await negotiatorsOf(sharing, composition, plan, version));

  let time = 0;
  const target = createSimulator(topology, () => time);
  await setEveryNode(target, topology, configs);
  for (const [id, flow] of traffic.entries()) await target.startTraffic({ ...flow, id });

  async function install(next) {
    version = next;
    await setEveryNode(target, topology, version.configs);
  }

  /** What the charts would show of the next second. */
  async function second() {
    const before = await target.readCounters();
    time += 1000;
    const after = await target.readCounters();
    const layout = new Layout(version, guaranteesOf(plan, topology));
    const measurement = measureBetween(before, after, layout);
    if (step) await install(step({ layout, measurement }, version));
    const { statements, links } = measurement.rates;
    const by = (field) => Object.fromEntries(statements.map((one) => [one.name, one[field]]));
    return {
      sent: by('sentBps'),
      delivered: by('deliveredBps'),
      functions: functionTotals(after),
      /** On the link from `a` to `b`. */
      load(a, b) {
        const [link] = linksBetween(topology, a, b);
        return links[link][topology.links[link].a === a ? 'abBps' : 'baBps'];
      },
    };
  }

  return {
    report,
    second,
    async seconds(count) {
      const samples = [];
      while (samples.length < count) samples.push(await second());
      return samples;
    },
    stop: (isIt) => target.stopTraffic(traffic.findIndex(isIt)),
    async fail(a, b) {
      await target.setLink(a, b, 'down');
      const down = linksBetween(topology, a, b);
      const around = await compile(text, topology, { objective, down, keep: { plan, topology } });
      await install({ topology, configs: around.configs });
    },
  };
}

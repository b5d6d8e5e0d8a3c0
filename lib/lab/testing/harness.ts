import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { guaranteesOf } from '@/lib/deploy/telemetry/class-places';
import { judgeGuarantees } from '@/lib/deploy/telemetry/guarantees';
import { Layout } from '@/lib/deploy/telemetry/layout';
import { measureBetween } from '@/lib/deploy/telemetry/rates';
import { totalsOf } from '@/lib/deploy/telemetry/testing/totals';
import { setEveryNode } from '@/lib/deploy/testing/set-every-node';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { createLab, labNeeds } from '../index';

/** Skips the file's tests where the lab cannot run. In CI that is a failure. */
export async function requireLab() {
  const needs = await labNeeds();
  const reason = `The lab needs ${needs.join(', ')}.`;
  if (needs.length > 0 && process.env.CI === 'true') throw new Error(reason);
  beforeEach((context) => context.skip(needs.length > 0, reason));
  return needs.length === 0;
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

let labsNamed = 0;
export const uniqueName = () => `test-${process.pid}-${labsNamed++}`;

/** From `h1 s1 100, s1 s2 20 half`, in Mbit/s. A name's first letter gives its kind. */
export function topologyOf(description, extras = {}) {
  const rows = description.split(',').map((row) => row.trim().split(' '));
  const kinds = { h: 'host', s: 'switch', m: 'middlebox' };
  const names = [...new Set(rows.flatMap((row) => row.slice(0, 2)))].sort();
  const { topology, diagnostics } = importTopology(
    JSON.stringify({
      version: 1,
      nodes: names.map((name) => ({ name, kind: kinds[name[0]], ...extras[name] })),
      links: rows.map(([a, b, mbps = '100', half]) => ({
        a,
        b,
        capacityBps: Number(mbps) * 1e6,
        ...(half && { halfDuplex: true }),
      })),
    }),
  );
  if (!topology) throw new Error(JSON.stringify(diagnostics));
  return topology;
}

export function run([program, ...args]) {
  return new Promise((resolve) => {
    execFile(program, args, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** A lab that lasts for the current test. */
export async function startLab(topology) {
  const lab = await createLab(uniqueName(), topology);
  onTestFinished(() => lab.close());
  return labTools(lab);
}

/** One lab for all the tests of a file, which are skipped where it cannot run. */
export async function shareLab(topology) {
  const shared = {} as ReturnType<typeof labTools>;
  if (!(await requireLab())) return shared;
  beforeAll(async () => {
    Object.assign(shared, labTools(await createLab(uniqueName(), topology)));
  });
  afterAll(() => shared.lab?.close());
  return shared;
}

function labTools(lab) {
  const exec = (node, ...argv) => run(lab.commandOn(node, argv));
  const tools = targetTools(lab, lab.topology);
  const ipOf = (name) => lab.topology.nodes.find((node) => node.name === name).ip;

  async function pings(src, dst, ...options) {
    const { status } = await exec(src, 'ping', '-c1', '-W1', ...options, ipOf(dst));
    return status === 0;
  }

  return { ...tools, lab, ipOf, exec, pings };
}

/** For the lab or the simulator, whose clock `wait` moves on. */
export function targetTools(target, topology, wait: (ms: number) => unknown = sleep) {
  let statements = [];
  let layout;

  /** Mbit/s over the next `seconds`: by statement name, and by direction as `h1>s1`. Frames a second by function, as `dpi@m1`. */
  async function measure(seconds) {
    const first = await target.readCounters();
    await wait(seconds * 1000);
    const last = await target.readCounters();
    const [before, after] = [first, last].map((one) => totalsOf(one, topology, statements.length));
    const rate = (list, index, field) =>
      ((after[list][index][field] - before[list][index][field]) * 8) / (after.at - before.at) / 1e3;
    const byStatement = (field) =>
      Object.fromEntries(statements.map((name, i) => [name, rate('statements', i, field)]));
    const links = topology.links.flatMap(({ a, b }, index) => [
      [`${a}>${b}`, rate('links', index, 'abBytes')],
      [`${b}>${a}`, rate('links', index, 'baBytes')],
    ]);
    const functions = after.functions.map(({ node, name }, index) => {
      const perSecond = (field) => (rate('functions', index, field) * 1e6) / 8;
      return [
        `${name}@${node}`,
        { seen: perSecond('seenPackets'), dropped: perSecond('droppedPackets') },
      ];
    });
    return {
      sent: byStatement('sentBytes'),
      delivered: byStatement('deliveredBytes'),
      links: Object.fromEntries(links),
      functions: Object.fromEntries(functions),
      /** What the deployer would make of the same readings. */
      telemetry() {
        const measurement = measureBetween(first, last, layout());
        return { ...measurement.rates, verdicts: judgeGuarantees(layout(), measurement) };
      },
    };
  }

  async function deploy(policy, objective = 'shortest', adapt = (configs) => configs) {
    const options = { objective, timeLimitSeconds: 30 };
    const { report, plan, configs } = await compilePolicy(policy, topology, options);
    if (!configs || configs.unenforced.length > 0) throw new Error(JSON.stringify(report));
    await setEveryNode(target, topology, adapt(configs));
    statements = configs.statements;
    layout = () => new Layout({ topology, configs: adapt(configs) }, guaranteesOf(plan, topology));
    return configs;
  }

  /** Returns the flow's id. */
  async function send(protocol, src, dst, port, mbps?, payload?) {
    const id = [protocol, src, dst, port, mbps, payload].join(' ');
    await target.startTraffic({
      id,
      src,
      dst,
      protocol,
      port,
      rateBps: mbps && mbps * 1e6,
      payload,
    });
    return id;
  }

  return { deploy, measure, send };
}

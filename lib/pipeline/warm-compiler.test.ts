import { afterEach, describe, expect, test, vi } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { PacketSpace } from '@/lib/packets/packet-space';
import { slip } from '@/lib/policy/testing/sources';
import { compilePolicy } from './compile-policy';
import { randomPredicate, randomRoute, randomTopology } from './testing/generate';
import { WarmCompiler } from './warm-compiler';

const OPTIONS = { objective: 'min-max-ratio', timeLimitSeconds: 60, localOnly: true, check: false };

const resultOf = ({ report, plan, configs }) =>
  JSON.stringify({ report: { ...report, timingsMs: undefined }, plan, configs }, null, 1);

/** A policy that is edited step by step, and that mostly compiles. */
class Draft {
  lines = [];
  made = 0;

  constructor(random, topology) {
    this.random = random;
    this.locations = topology.nodes.map(({ name }) => name);
    this.hosts = topology.nodes.filter(({ kind }) => kind === 'host');
    this.changeSets();
    for (let count = 0; count < 5; count++) this.add();
  }

  get text() {
    const bodies = this.lines.map(({ comment, name, isLoop, predicate, path, rate }) =>
      isLoop
        ? `${comment}foreach (s, d) in cross(some, hosts): ${predicate} -> ${path} ${rate ? `at ${rate.replace('@, ', '')}` : ''}`
        : `${comment}[ ${name} : ${predicate} -> ${path} ; ]`,
    );
    const terms = this.lines
      .filter(({ isLoop, rate }) => rate && !isLoop)
      .map(({ name, rate }) => rate.replace('@', name));
    return [this.sets, ...bodies, '[ rest : true -> .* ]', terms.join('\nand '), ''].join('\n');
  }

  edit() {
    const edits = ['add', 'add', 'remove', 'move', 'change', 'change', 'changeSets'];
    this[this.lines.length < 3 ? 'add' : this.random.pick(edits)]();
  }

  add(line = this.newLine()) {
    this.lines.splice(this.random.between(0, this.lines.length), 0, line);
  }

  remove() {
    return this.lines.splice(this.random.between(0, this.lines.length - 1), 1)[0];
  }

  move() {
    this.add(this.remove());
  }

  change() {
    const part = this.random.pick(['comment', 'name', 'predicate', 'path', 'rate', 'rate']);
    this.random.pick(this.lines)[part] = this.newLine()[part];
  }

  changeSets() {
    const { random } = this;
    const stops = this.locations.filter((name) => !name.startsWith('h'));
    const some = random.list(1, 2, () => random.pick(this.hosts).name);
    this.sets = `some := {${some}}\nstops := {${random.list(1, 2, () => random.pick(stops))}}`;
  }

  newLine() {
    const { random } = this;
    const [src, dst] = random.shuffled(this.hosts);
    const pair = `eth.src = ${src.mac} and eth.dst = ${dst.mac}`;
    const port = `tcp.dst = ${++this.made}`;
    const other = random.chance(0.15)
      ? randomPredicate(random, { payloads: true }, 1).source
      : port;
    const isLoop = random.chance(0.15);
    const route = random.chance(0.1) ? 'drop' : randomRoute(random, this.locations).source;
    const size = random.pick([1, 2, 5, 5, 300]);
    return {
      comment: random.pick(['', '', '# note\n', '(* two\nlines *) ']),
      name: `x${this.made}`,
      isLoop,
      predicate: !isLoop && random.chance(0.6) ? `${pair} and ${other}` : other,
      path: random.pick(['.*', '.*', '.*', '.* stops .*', route]),
      rate: random.pick(['', `min(@, ${size}Mbps)`, `min(@, ${size}Mbps)`, `max(@, ${size}mbps)`]),
    };
  }
}

test('after any edits, a warm compiler gives what a fresh one gives', async () => {
  const statuses = { optimal: 0, feasible: 0, infeasible: 0, invalid: 0, unknown: 0 };
  // One compiler for all, so that it meets changes of topology too.
  const compiler = new WarmCompiler();
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const topology = randomTopology(random, [1e9, 5e8]);
    const draft = new Draft(random, topology);
    let keep;
    let last;
    for (let edit = 0; edit < 20; edit++) {
      draft.edit();
      const text = random.chance(0.2) ? slip(random, draft.text) : draft.text;
      const fresh = await compilePolicy(text, topology, {
        ...OPTIONS,
        keep: structuredClone(keep),
      });
      const warm = await compiler.compile(text, structuredClone(topology), { ...OPTIONS, keep });
      expect(resultOf(warm), `seed ${seed}, edit ${edit}:\n${text}`).toBe(resultOf(fresh));
      // Results share their parts, so a later run must not have changed an earlier one.
      if (last) expect(resultOf(last.warm)).toBe(last.expected);
      last = { warm, expected: resultOf(fresh) };
      statuses[warm.report.status]++;
      if (warm.plan && random.chance(0.7)) keep = { topology, plan: warm.plan };
    }
  }
  expect(statuses.optimal + statuses.feasible).toBeGreaterThan(100);
  expect(Math.min(statuses.invalid, statuses.infeasible)).toBeGreaterThan(5);
});

describe('the memory', () => {
  const topology = randomTopology(new Random(0));
  const policy = (port, comment = '') =>
    `[ a : tcp.dst = 80 -> .* ; b : tcp.dst = ${port} -> .* ; rest : true -> .* ]\n#${comment}`;
  const firstBlock = async (compiler, text) =>
    (await compiler.compile(text, topology, OPTIONS)).plan.statements[0].blocks[0];
  const wearing = () => vi.spyOn(PacketSpace.prototype, 'wear', 'get');
  afterEach(() => vi.restoreAllMocks());

  test('outlasts a syntax error', async () => {
    const compiler = new WarmCompiler();
    const block = await firstBlock(compiler, policy(1));
    expect((await compiler.compile(policy('?'), topology, OPTIONS)).plan).toBeUndefined();
    expect(await firstBlock(compiler, policy(2))).toBe(block);
  });

  test('goes once much text has been read', async () => {
    const compiler = new WarmCompiler();
    const blocks = new Set();
    for (let port = 1; port < 10; port++)
      blocks.add(await firstBlock(compiler, policy(port, 'x'.repeat(15_000_000))));
    expect(blocks.size).toBe(2);
  });

  test('goes once its diagrams have grown large', async () => {
    const compiler = new WarmCompiler();
    wearing().mockReturnValue(0.5);
    const block = await firstBlock(compiler, policy(1));
    expect(await firstBlock(compiler, policy(2))).not.toBe(block);
  });

  test('is not used for a result when its diagrams have met their limit', async () => {
    const compiler = new WarmCompiler();
    const block = await firstBlock(compiler, policy(1));
    wearing().mockReturnValue(1);
    expect(await firstBlock(compiler, policy(2))).not.toBe(block);
  });

  test('serves one run at a time', async () => {
    const compiler = new WarmCompiler();
    await firstBlock(compiler, policy(1));
    const texts = [`\n\n${policy(2)}`, policy(3)];
    const warm = await Promise.all(texts.map((text) => compiler.compile(text, topology, OPTIONS)));
    expect(resultOf(warm[0])).toBe(resultOf(await compilePolicy(texts[0], topology, OPTIONS)));
  });
});

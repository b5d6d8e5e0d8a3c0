import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { DEFAULT_TIME_LIMIT_SECONDS } from '@/lib/compiler/options';
import { createLab, deployToLab, labNeeds } from '@/lib/lab';
import type { Lab } from '@/lib/lab/lab';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { median, type Table } from '../measure';
import { complete } from '../topologies';

/** Slow enough for the lab's one forwarding thread to fill every link on a busy machine. */
export const LINK_MBPS = 20;

/** Gives it a line of input, and resolves to the line that it answers with. */
export type Ask = (line: string) => Promise<string>;

/** Hosts on one switch, as in the paper's clusters. */
export class Testbed {
  /** By their numbers on the devices. */
  private statements: string[] = [];

  private constructor(readonly lab: Lab) {}

  static async measure(hosts: string[], work: (bed: Testbed) => Promise<Table>): Promise<Table> {
    const needs = await labNeeds();
    if (needs.length > 0) return { skipped: `the lab needs ${needs.join(', ')}` };
    const topology = complete(
      [...hosts.map((name) => ({ name, kind: 'host' as const })), { name: 's1', kind: 'switch' }],
      hosts.map((a) => ({ a, b: 's1', capacityBps: LINK_MBPS * 1e6 })),
    );
    const lab = await createLab(`bench-${process.pid}`, topology);
    try {
      return await work(new Testbed(lab));
    } finally {
      await lab.close();
    }
  }

  ipOf(host: string): string {
    return this.lab.topology.nodes.find(({ name }) => name === host)!.ip!;
  }

  /** As `merlin lab deploy` does: compiled, checked, and rolled out in stages. */
  async deploy(policy: string): Promise<void> {
    const { report, plan, configs } = await compilePolicy(policy, this.lab.topology, {
      objective: 'shortest',
      timeLimitSeconds: DEFAULT_TIME_LIMIT_SECONDS,
      check: false,
    });
    if (!plan || !configs) throw new Error(JSON.stringify(report.diagnostics));
    this.statements = (await deployToLab(this.lab, plan, configs)).statements;
  }

  async deliveredBytes(name: string): Promise<number> {
    const { nodes } = await this.lab.readCounters();
    return [...nodes.values()]
      .flatMap(({ rules }) => rules?.counts ?? [])
      .filter(({ as, statement }) => as === 'delivered' && this.statements[statement] === name)
      .reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /**
   * Runs `main` in a process on a host until the lab closes, and waits for its first line. Only its
   * text gets there, so it can use nothing from outside itself.
   */
  async start<T>(host: string, main: (settings: T) => void, settings: T): Promise<Ask> {
    const script = `(${main})(JSON.parse(process.argv[1]))`;
    const argv = [process.execPath, '-e', script, JSON.stringify(settings)];
    const [program, ...args] = this.lab.commandOn(host, argv);
    const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const answer = async (): Promise<string> => {
      const { done, value } = await lines.next();
      if (done) throw new Error(`the program on ${host} ended`);
      return value;
    };
    await answer();
    return (line) => {
      child.stdin.write(`${line}\n`);
      return answer();
    };
  }
}

/** Each round tries every condition, and starts one further on. Results are by condition. */
export async function interleave<C, R>(
  rounds: number,
  conditions: readonly C[],
  run: (condition: C) => Promise<R>,
): Promise<R[][]> {
  const results = conditions.map((): R[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < conditions.length; turn++) {
      const at = (round + turn) % conditions.length;
      results[at].push(await run(conditions[at]));
    }
  }
  return results;
}

/** The median, and the range. */
export function formatSpread(values: number[], digits: number): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(
    (value) => value.toFixed(digits),
  );
  return `${middle} (${least}–${most})`;
}

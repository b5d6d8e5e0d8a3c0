import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { toolEnvironment } from '@/lib/deploy/drivers/run-program';
import type { TrafficFlow } from '@/lib/deploy/target';
import type { Topology } from '@/lib/topology/model';
import { LabError } from './error';
import { planFlow, MAX_FLOWS, type Endpoint, type FlowPlan, type Program } from './flow-plan';
import { namespaceOf } from './names';
import { killEntered } from './processes';
import type { Sandbox } from './sandbox';

const RETRY_MS = 500;

interface RunningFlow {
  slot: number;
  plan: FlowPlan;
  stop: AbortController;
  stopped: Promise<void>;
}

/** The test traffic of one lab. Its methods are called one at a time. */
export class Traffic {
  private readonly flows = new Map<string, RunningFlow>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly topology: Topology,
  ) {}

  /** Replaces a running flow of the same id. */
  async start(flow: TrafficFlow): Promise<void> {
    const [src, dst] = [this.endpoint(flow.src), this.endpoint(flow.dst)];
    const taken = [...this.flows].filter(([id]) => id !== flow.id).map(([, { slot }]) => slot);
    const slot = [...Array(MAX_FLOWS).keys()].find((free) => !taken.includes(free));
    if (slot === undefined) {
      throw new LabError(`The lab runs up to ${MAX_FLOWS} flows at once. Stop one first.`);
    }
    const plan = planFlow(flow, slot, src, dst);
    await this.stop(flow.id);
    await this.runAll(plan.setUp);
    const stop = new AbortController();
    this.flows.set(flow.id, { slot, plan, stop, stopped: this.keepTrying(plan, stop.signal) });
  }

  async stop(id: string): Promise<void> {
    const flow = this.flows.get(id);
    if (!flow) return;
    this.flows.delete(id);
    flow.stop.abort();
    await flow.stopped;
    await this.runAll(flow.plan.tearDown);
  }

  /** For a lab that is about to go, and takes the flows' nftables rules with it. */
  async abandon(): Promise<void> {
    const flows = [...this.flows.values()];
    this.flows.clear();
    for (const flow of flows) flow.stop.abort();
    await Promise.all(flows.map((flow) => flow.stopped));
  }

  private endpoint(name: string): Endpoint {
    const index = this.topology.nodes.findIndex((n) => n.name === name && n.kind === 'host');
    const ip = this.topology.nodes[index]?.ip;
    if (!ip) throw new LabError(`Traffic runs between hosts, and ${JSON.stringify(name)} is none.`);
    return { namespace: namespaceOf(index), ip };
  }

  private async runAll(programs: Program[]): Promise<void> {
    for (const { argv, namespace } of programs) await this.sandbox.run(argv, undefined, namespace);
  }

  private async keepTrying(plan: FlowPlan, stop: AbortSignal): Promise<void> {
    while (!stop.aborted && this.sandbox.isRunning) {
      // Whatever spoiled one attempt, the answer is another.
      await this.attempt(plan, stop).catch(() => {});
      await sleep(RETRY_MS, undefined, { signal: stop }).catch(() => {});
    }
  }

  /** Runs a fresh server and client until either of them ends. */
  private async attempt(plan: FlowPlan, stop: AbortSignal): Promise<void> {
    const programs = [this.launch(plan.server)];
    const killAll = (): void => programs.forEach((program) => program.kill());
    stop.addEventListener('abort', killAll);
    try {
      await Promise.race([programs[0].spoke, programs[0].ended]);
      if (!stop.aborted) programs.push(this.launch(plan.client));
      await Promise.race(programs.map((program) => program.ended));
    } finally {
      stop.removeEventListener('abort', killAll);
      killAll();
      await Promise.all(programs.map((program) => program.ended));
    }
  }

  private launch({ argv, namespace }: Program) {
    const [program, ...args] = this.sandbox.command(argv, namespace);
    const child = spawn(program, args, {
      detached: true,
      env: toolEnvironment(),
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    return {
      spoke: new Promise((resolve) => child.stdout.on('data', resolve)),
      ended: new Promise((resolve) => child.on('close', resolve).on('error', resolve)),
      kill(): void {
        if (child.pid && child.exitCode === null && child.signalCode === null)
          killEntered(child.pid);
      },
    };
  }
}

import type { NodeReport } from '@/lib/agent/report';
import { log } from '@/lib/api/log';
import type { NodeDriver } from '@/lib/deploy/drivers/node';
import { Loop } from '../loop';

const DESCRIBE_PERIOD_MS = 10_000;

/** Keeps what an agent has to say of its nodes. A port's change is told at once, and the rest follows. */
export class Reporter {
  /** Resolves when every node has been read once. */
  readonly ready: Promise<void>;
  private readonly loop: Loop;

  constructor(
    private readonly drivers: ReadonlyMap<string, NodeDriver>,
    readonly report: NodeReport[],
    onChange: () => void,
  ) {
    let markReady: () => void;
    this.ready = new Promise((resolve) => (markReady = resolve));
    const step = async (): Promise<void> => {
      let hasChanged = false;
      for (const entry of report) if (await this.describe(entry)) hasChanged = true;
      markReady();
      if (hasChanged) onChange();
    };
    this.loop = new Loop(DESCRIBE_PERIOD_MS, step, (err) => log.error({ err }, 'could not report'));
    for (const entry of report) {
      drivers.get(entry.node)!.watchPorts((ports) => {
        if (entry.description || entry.error) this.loop.wake();
        entry.carriers = ports.map(({ port, carrier }) => ({ port, carrier }));
        entry.portEvents++;
        onChange();
      });
    }
  }

  stop(): Promise<void> {
    return this.loop.stop();
  }

  /** True if the node is not as it was. */
  private async describe(entry: NodeReport): Promise<boolean> {
    const found: Pick<NodeReport, 'description' | 'error'> = await this.drivers
      .get(entry.node)!
      .describe()
      .then(
        (description) => ({ description, error: undefined }),
        ({ message }: Error) => ({ description: undefined, error: message.slice(0, 2000) }),
      );
    const { node, description, error } = entry;
    if (JSON.stringify(found) === JSON.stringify({ description, error })) return false;
    if (found.error) log.warn({ node, reason: found.error }, 'cannot read a node');
    Object.assign(entry, found);
    return true;
  }
}

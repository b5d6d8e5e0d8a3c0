import type { HostConfig } from '@/lib/devices/config';
import { classCommands, QDISC_HANDLE, qdiscCommand } from '@/lib/devices/render/linux/shapers';
import { runBatch, type Run } from './run-program';
import { Setting } from './setting';

/** The handle of a qdisc that the kernel chose by itself. */
const DEFAULT_HANDLE = '0:';

/** Our HTB qdisc on one interface. A class keeps its queued packets for as long as it is wanted. */
export class HostShapers {
  private readonly classes = new Setting(() =>
    this.run(['tc', 'class', 'show', 'dev', this.device]),
  );

  constructor(
    private readonly run: Run,
    private readonly device: string,
  ) {}

  /** Adds and resizes the shapers of `config`, then runs `useThem`, then removes all other shapers. */
  async replace(
    config: HostConfig | undefined,
    replaceForeignQdisc: boolean,
    useThem: () => Promise<void>,
  ): Promise<void> {
    const [root]: ({ kind: string; handle: string } | undefined)[] = JSON.parse(
      await this.run(['tc', '-json', 'qdisc', 'show', 'dev', this.device, 'root']),
    );
    const isOurs = root?.handle === QDISC_HANDLE;
    if (!config || config.shapers.length === 0) {
      await useThem();
      if (isOurs) await this.run(['tc', 'qdisc', 'delete', 'dev', this.device, 'root']);
      return;
    }
    if (root && !isOurs && root.handle !== DEFAULT_HANDLE && !replaceForeignQdisc) {
      throw new Error(
        `${this.device} has a root qdisc (${root.kind} ${root.handle}) that is not Merlin's. Remove it, or allow Merlin to replace it.`,
      );
    }
    const wanted = classCommands(config, this.device);
    const commands = [...wanted.values()];
    const changed = await this.classes.ensure(commands.join('\n'), async (found) => {
      await runBatch(this.run, 'tc', isOurs ? commands : [qdiscCommand(this.device), ...commands]);
      await useThem();
      const ids = isOurs ? (found.match(/(?<=^class htb )\S+/gm) ?? []) : [];
      const stale = ids.filter((id) => !wanted.has(id));
      await runBatch(
        this.run,
        'tc',
        stale.map((id) => `class delete dev ${this.device} classid ${id}`),
      );
    });
    if (!changed) await useThem();
  }
}

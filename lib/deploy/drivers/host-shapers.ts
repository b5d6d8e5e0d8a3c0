import type { HostConfig } from '@/lib/devices/config';
import { classCommands, QDISC_HANDLE, qdiscCommand } from '@/lib/devices/render/linux/shapers';
import type { Difference } from '../devices';
import {
  compareClasses,
  DEFAULT_HANDLE,
  foreignQdiscError,
  readClasses,
  readRootQdisc,
  recognise,
  type HtbClasses,
} from './htb';
import { runBatch, type Run } from './run-program';

export type ChangeTc = (commands: string[]) => Promise<void>;

/** Our HTB qdisc on one interface. A class keeps its queued packets for as long as it is wanted. */
export class HostShapers {
  /** With no `classes`, the root qdisc is not ours. */
  private held?: { classes?: HtbClasses };

  constructor(
    private readonly run: Run,
    private readonly device: string,
    isNew: boolean,
    private readonly changeTc: ChangeTc = (commands) => runBatch(run, 'tc', commands),
  ) {
    if (isNew) this.held = {};
  }

  /** Adds and resizes the shapers of `config`, then runs `useThem`, then removes all other shapers. */
  async replace(
    config: HostConfig | undefined,
    replaceForeignQdisc: boolean,
    useThem: () => Promise<void>,
  ): Promise<void> {
    if (!this.held) await this.compare(config);
    const { classes } = this.held!;
    const wanted = this.classesOf(config);
    const commands = [...wanted].flatMap(([id, command]) =>
      classes?.get(id) === command ? [] : command,
    );
    if (wanted.size > 0 && !classes) {
      const root = replaceForeignQdisc ? undefined : await readRootQdisc(this.run, this.device);
      if (root && root.handle !== DEFAULT_HANDLE) throw foreignQdiscError(this.device, root);
      commands.unshift(qdiscCommand(this.device));
    }
    this.held = undefined;
    await this.changeTc(commands);
    await useThem();
    if (classes) await this.changeTc(this.removals(classes, wanted));
    this.held = wanted.size > 0 ? { classes: wanted } : {};
  }

  async compare(config: HostConfig | undefined): Promise<Difference[]> {
    const wanted = this.classesOf(config);
    const isOurs = (await readRootQdisc(this.run, this.device))?.handle === QDISC_HANDLE;
    const found = isOurs ? await readClasses(this.run, this.device) : undefined;
    this.held = { classes: found && recognise(found, wanted) };
    if (found && wanted.size > 0) return compareClasses('shapers', found, wanted);
    const text = `qdisc htb ${QDISC_HANDLE} dev ${this.device} root`;
    return found || wanted.size > 0
      ? [{ part: 'shapers', kind: found ? 'extra' : 'missing', text }]
      : [];
  }

  private classesOf(config: HostConfig | undefined): HtbClasses {
    return config?.shapers.length ? classCommands(config, this.device) : new Map();
  }

  private removals(held: HtbClasses, wanted: HtbClasses): string[] {
    if (wanted.size === 0) return [`qdisc delete dev ${this.device} root handle ${QDISC_HANDLE}`];
    const stale = [...held.keys()].filter((id) => !wanted.has(id));
    return stale.map((id) => `class delete dev ${this.device} classid ${id}`);
  }
}

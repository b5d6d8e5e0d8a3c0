import { setImmediate as nextTurn } from 'node:timers/promises';
import { Turns } from '@/lib/common/turns';

/** Gives one process the commands of all who ask at about the same time. They share its failure too. */
export class SharedBatch {
  private readonly turns = new Turns();
  private next?: { commands: string[][]; done: Promise<void> };

  constructor(private readonly runAll: (commands: string[]) => Promise<void>) {}

  async run(commands: string[]): Promise<void> {
    if (commands.length === 0) return;
    this.next ??= { commands: [], done: this.turns.take(() => this.runNext()) };
    this.next.commands.push(commands);
    await this.next.done;
  }

  private async runNext(): Promise<void> {
    await nextTurn();
    const commands = this.next!.commands.flat();
    this.next = undefined;
    await this.runAll(commands);
  }
}

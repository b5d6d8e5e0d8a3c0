import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { Turns } from '@/lib/common/turns';
import { toolEnvironment } from '@/lib/deploy/drivers/run-program';

/** `tc` says nothing of a command that works, so each batch ends with one that it must complain of. */
const END_MARK = 'end-of-batch';
const AT_END = new RegExp(`Object "${END_MARK}" is unknown.*\\nCommand failed -:\\d+\\n$`);

/** One `tc` that stays, since starting it takes far longer than changing a rate. It ends with the lab. */
export class TcSession {
  private readonly turns = new Turns();
  private child?: ChildProcessWithoutNullStreams;

  /** `inPlace` gives what runs a program in the session's namespace. */
  constructor(private readonly inPlace: (argv: string[]) => string[]) {}

  /** It goes on past a command that fails, and then rejects. */
  run(commands: readonly string[]): Promise<void> {
    return this.turns.take(async () => {
      const child = (this.child ??= this.start());
      const complaint = await this.send(child, commands);
      if (complaint === '') return;
      // It remembers devices by name, and may be wrong about them.
      child.stdin.end();
      this.child = undefined;
      throw new Error(`\`tc -batch\` failed: ${complaint}`);
    });
  }

  private start(): ChildProcessWithoutNullStreams {
    const [program, ...args] = this.inPlace(['tc', '-force', '-batch', '-']);
    const child = spawn(program, args, { env: toolEnvironment(), detached: true });
    const forget = (): void => void (this.child === child && (this.child = undefined));
    child.on('error', forget).on('close', forget).unref();
    child.stdin.on('error', () => {});
    for (const pipe of [child.stdin, child.stdout.resume()]) (pipe as Socket).unref();
    return child;
  }

  private send(
    child: ChildProcessWithoutNullStreams,
    commands: readonly string[],
  ): Promise<string> {
    const errors = child.stderr as Socket;
    let said = '';
    return new Promise((resolve) => {
      const finish = (complaint: string): void => {
        errors.off('data', onData).off('close', onClose).unref();
        resolve(complaint);
      };
      const onClose = (): void => finish(said.trim() || 'it has ended');
      const onData = (text: Buffer): void => {
        const end = AT_END.exec((said += text));
        if (!end) return;
        const before = said.slice(0, end.index);
        // Anything else is a warning.
        finish(before.includes('Command failed') ? before.trim() : '');
      };
      errors.on('data', onData).on('close', onClose).ref();
      child.stdin.write(`${[...commands, END_MARK].join('\n')}\n`);
    });
  }
}

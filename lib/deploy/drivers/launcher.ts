import { spawn, type ChildProcess, type ExecFileOptions } from 'node:child_process';

export interface Launch {
  argv: readonly string[];
  input?: string;
  options: Pick<ExecFileOptions, 'env' | 'maxBuffer' | 'timeout'>;
}

export interface Ending {
  stdout: string;
  stderr: string;
  /** The signal or the code, unless the program succeeded. */
  failure?: string | number | null;
}

/** The launcher's whole program. It is sent as text, so it may use nothing around it. */
function serve(): void {
  const { execFile } = process.getBuiltinModule('node:child_process');
  // A signal to the whole group must leave the parent able to clean up.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  process.on('disconnect', () => process.exit());
  process.on('message', ({ id, argv, input, options }: Launch & { id: number }) => {
    try {
      const child = execFile(argv[0], argv.slice(1), options, (error, stdout, stderr) => {
        const failure = error ? (error.signal ?? error.code ?? null) : undefined;
        process.send!({ id, stdout, stderr, failure });
      });
      child.stdin?.on('error', () => {}).end(input);
    } catch (error) {
      process.send!({ id, stdout: '', stderr: String(error), failure: null });
    }
  });
}

/**
 * A small process that starts programs for a large one. Node forks to start a program, which stops
 * its event loop for as long as it takes to copy the page tables: 25 ms at 300 MB.
 */
export class Launcher {
  private child?: ChildProcess;
  private readonly waiting = new Map<number, (ending: Ending) => void>();
  private lastId = 0;

  launch(launch: Launch): Promise<Ending> {
    const child = (this.child ??= this.start());
    const id = ++this.lastId;
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      child.channel?.ref();
      child.send({ id, ...launch }, () => {});
    });
  }

  private start(): ChildProcess {
    const child = spawn(process.execPath, ['--eval', `(${serve})()`], {
      env: { ...process.env, NODE_OPTIONS: '' },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
    });
    const onEnd = (): void => {
      if (this.child !== child) return;
      this.child = undefined;
      const ending = { stdout: '', stderr: 'the process that started it has ended', failure: null };
      for (const id of this.waiting.keys()) this.answer(id, ending);
    };
    child.on('error', onEnd).on('disconnect', onEnd).unref();
    return child.on('message', ({ id, ...ending }: Ending & { id: number }) =>
      this.answer(id, ending),
    );
  }

  private answer(id: number, ending: Ending): void {
    this.waiting.get(id)?.(ending);
    this.waiting.delete(id);
    if (this.waiting.size === 0) this.child?.channel?.unref();
  }
}

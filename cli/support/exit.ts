export const EXIT = { yes: 0, refused: 1, wrongCall: 2 } as const;

/** A wrong call or a missing file. The command ends with its message and status 2. */
export class UsageError extends Error {}

function flush(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve) => stream.write('', () => resolve()));
}

/** A reader that leaves early, as `head` does, is no fault, and does not change the exit status. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
}

/** Node can deadlock at a natural exit after a solve (nodejs/node#54918), so we exit ourselves. */
export async function finish(status: number): Promise<never> {
  await Promise.all([flush(process.stdout), flush(process.stderr)]);
  process.exit(status);
}

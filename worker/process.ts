// The entry point of each process that `merlin serve` starts.
import { type Role, runProcess } from './run-process';

const [kind, host, port] = process.argv.slice(2);
const role = { kind, address: { host, port: Number(port) } } as Role;

// A parent that was killed takes its pipes with it, and this process must still clean up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await runProcess(role, process.env.DATABASE_URL!, () =>
    process.send?.('ready', undefined, undefined, () => {}),
  );
  process.exit(0);
} catch (error) {
  process.stderr.write(`merlin ${kind} error: ${(error as Error).message}\n`);
  process.exit(1);
}

// The entry point of each process that `merlin serve` starts.
import { runService, type StartService } from './service';

export type ProcessKind = keyof typeof SERVICES;

const [kind, host, port] = process.argv.slice(2);

const SERVICES = {
  web: async (context) => (await import('./web')).startWeb(context, { host, port: Number(port) }),
  worker: async (context) => (await import('./compile')).startWorker(context),
  deployer: async (context) => (await import('./deployer')).startDeployer(context),
} satisfies Record<string, StartService>;

// A parent that was killed takes its pipes with it, and this process must still clean up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await runService(async (context) => {
    const stop = await SERVICES[kind as ProcessKind](context);
    process.send?.('ready', undefined, undefined, () => {});
    return stop;
  }, process.env.DATABASE_URL!);
  process.exit(0);
} catch (error) {
  console.error(`merlin ${kind} error: ${(error as Error).message}`);
  process.exit(1);
}

// What comes before and after the start of a web process, with or without a supervisor.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, isIPv6 } from 'node:net';
import { join } from 'node:path';
import type { NewLink } from '@/lib/api/accounts';
import { ROOT } from '../paths';
import { isLoopback } from '../web/guard';
import { type Address, listen } from '../web/listen';

const HOT_RELOAD = process.env.MERLIN_HOT_RELOAD === '1';

export const WEB_ENVIRONMENT = {
  NODE_ENV: HOT_RELOAD ? 'development' : 'production',
  NEXT_TELEMETRY_DISABLED: '1',
} as const;

/** Fails on a port in use before anything slow has begun. */
export async function prepareWeb(requested: Address): Promise<Address> {
  const probe = createServer((socket) => socket.destroy());
  const port = await listen(probe, requested);
  await once(probe.close(), 'close');
  if (!HOT_RELOAD) await buildPagesIfStale();
  return { ...requested, port };
}

/** Only a checkout has the script, and sources that can change. */
async function buildPagesIfStale(): Promise<void> {
  const script = join(ROOT, 'scripts', 'build-pages.js');
  if (!existsSync(script)) return;
  const build = spawn(process.execPath, [script], { stdio: ['ignore', 2, 2] });
  const [status] = await once(build, 'exit');
  if (status !== 0) throw new Error('the pages could not be built');
}

export function announce({ host, port }: Address, firstLink: NewLink | undefined): void {
  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  const url = `http://${isIPv6(shown) ? `[${shown}]` : shown}:${port}`;
  const invitation = firstLink
    ? `\nOpen this link to make the first administrator. It works once:\n  ${url}${firstLink.path}`
    : '';
  console.log(`Merlin is ready at ${url}${invitation}`);
  if (!isLoopback(host)) {
    process.stderr.write(
      'merlin warning: this is plain HTTP; put a TLS proxy in front to guard passwords\n',
    );
  }
}
